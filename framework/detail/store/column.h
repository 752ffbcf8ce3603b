#pragma once

#include <meristem/framework/attribute_ids.h>
#include <meristem/framework/detail/base/slot_array.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/store/value_palette.h>

#include <cstring>
#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace meristem::detail {

/// For reading a Column, until that is next written. The ground reads as 0.
class ColumnView {
public:
    explicit ColumnView(double uniform) : uniform_(uniform) {}
    /// With codes, the values are a palette.
    ColumnView(const double* values, const std::uint8_t* codes) : values_(values), codes_(codes) {}

    [[nodiscard]] bool is_uniform() const { return values_ == nullptr; }
    /// True if every limb has this value, and every new one will.
    [[nodiscard]] bool is_all(double value) const { return is_uniform() && value == uniform_; }

    double operator[](Slot slot) const {
        if (is_uniform()) return slot == ground ? 0.0 : uniform_;
        return values_[codes_ != nullptr ? codes_[index_of(slot)] : index_of(slot)];
    }

    void gather(std::span<const Slot> slots, double* out) const { gather(SlotBatch(slots), out); }
    [[gnu::always_inline]] void gather(const SlotBatch& slots, double* out) const {
        if (is_uniform()) {
            const double value = uniform_;
            for (std::size_t i = 0; i < slots.size(); ++i) out[i] = slots[i] == ground ? 0.0 : value;
        } else if (slots.is_run && shares_one_code({slots.front(), slots.size()})) {
            std::fill_n(out, slots.size(), (*this)[slots.front()]);
        } else if (codes_ != nullptr) {
            detail::gather(codes_, slots, out,
                           [palette = values_](std::uint8_t code) { return palette[code]; });
        } else {
            detail::gather(values_, slots, out, std::identity());
        }
    }

    /// Limbs that were born together often do.
    [[nodiscard]] bool shares_one_code(SlotRun run) const {
        if (codes_ == nullptr) return false;
        const std::uint8_t* const first = codes_ + index_of(run.first);
        return std::memcmp(first, first + 1, run.count - 1) == 0;
    }
    /// Null unless the values lie side by side.
    [[nodiscard]] const double* block_from(Slot first) const {
        return is_uniform() || codes_ != nullptr ? nullptr : values_ + index_of(first);
    }
    /// A value for each slot, or one for all.
    [[nodiscard]] std::vector<double> contents(std::size_t slot_count) const;

private:
    const double* values_ = nullptr;
    const std::uint8_t* codes_ = nullptr;
    double uniform_ = 0.0;
};

/// Room for a column's next values, by slot. It serves one plant after another.
struct SpareColumn {
    SlotArray<double> values;
    std::uint32_t capacity = 0;

    /// Its values are lost if it has to grow.
    void reach(Extent extent) {
        if (capacity >= extent.count) return;
        values.reallocate({}, extent);
        capacity = extent.capacity;
    }
};

/// One attribute of every limb of a plant. It takes no memory while all limbs have the same value, a byte a
/// limb while they have only a few values, and otherwise a double. Each call gives it the plant's extent.
///
/// Values must be finite, and slots must not be the ground. -0 is stored as 0, so that equal states hash
/// equally.
class Column {
public:
    Column() = default;
    explicit Column(double uniform) : uniform_(uniform + 0.0) {}
    /// From ColumnView::contents.
    Column(std::span<const double> contents, Extent extent);

    [[nodiscard]] ColumnView view() const {
        if (palette_) return {palette_->values(), codes_.data()};
        return is_plain() ? ColumnView(values_.data(), nullptr) : ColumnView(uniform_);
    }

    void grow(Extent from, Extent to);

    void set(Slot slot, double value, Extent extent) {
        if (is_plain()) {
            values_[slot] = value + 0.0;
        } else {
            set_packed(slot, value + 0.0, extent);
        }
    }
    void fill(std::span<const Slot> slots, double value, Extent extent);
    /// Lists the slots whose values it has changed, and returns how many.
    std::size_t write(std::span<const Slot> slots, const double* values, Extent extent, Slot* changed);
    /// For a column whose values lie side by side: so many slots in a row.
    void copy_run(Slot first, std::span<const double> values) { std::ranges::copy(values, &values_[first]); }
    /// The same for these runs of `spare`, which is left with any values.
    void take_runs(std::span<const SlotRun> runs, SpareColumn& spare, Extent extent);

private:
    [[nodiscard]] bool is_plain() const { return values_.data() != nullptr; }
    void set_packed(Slot slot, double value, Extent extent);
    std::size_t write_known(std::span<const Slot> slots, const double* values, std::size_t& next,
                            Slot* changed);
    void spread(Extent extent);
    [[nodiscard]] bool drop_unused_values(Extent extent);
    void unpack(Extent extent);
    void pack_if_few(Extent extent);

    SlotArray<double> values_;
    SlotArray<ValuePalette::Code> codes_;
    std::unique_ptr<ValuePalette> palette_;
    double uniform_ = 0.0;
};

}  // namespace meristem::detail

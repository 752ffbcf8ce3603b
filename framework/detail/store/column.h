#pragma once

#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/store/tree.h>

#include <functional>
#include <span>

namespace meristem::detail {

/// One attribute of every limb of a plant. It takes no memory while all limbs have the same value.
/// The ground reads as 0.
class Column {
public:
    [[nodiscard]] bool is_uniform() const { return values_.empty(); }

    double operator[](Slot slot) const {
        if (is_uniform()) return slot == ground ? 0.0 : uniform_;
        return values_[slot];
    }

    void gather(std::span<const Slot> slots, double* out) const { gather(SlotBatch(slots), out); }
    [[gnu::always_inline]] void gather(const SlotBatch& slots, double* out) const {
        if (is_uniform()) {
            for (std::size_t i = 0; i < slots.size(); ++i) out[i] = slots[i] == ground ? 0.0 : uniform_;
        } else {
            detail::gather(values_.data(), slots, out, std::identity());
        }
    }

    /// True if every limb has this value, and every new one will.
    [[nodiscard]] bool is_all(double value) const { return is_uniform() && value == uniform_; }
    /// Null while it is uniform.
    [[nodiscard]] const double* block_from(Slot first) const {
        return is_uniform() ? nullptr : &values_[first];
    }
    /// See replace_if_all_new.
    [[nodiscard]] bool replace_run(Slot first, std::span<const double> values, double least) {
        return !is_uniform() && replace_if_all_new(values, least, &values_[first]);
    }

    /// A value for each slot, or one for all.
    [[nodiscard]] std::vector<double> contents() const {
        if (is_uniform()) return {uniform_};
        return values_;
    }
    void restore(std::vector<double> contents) {
        if (contents.size() == 1) return start_with(contents.front());
        values_.swap(contents);
        values_[ground] = 0.0;
    }

    /// For a plant's first limb.
    void start_with(double value) { uniform_ = value; }

    void resize(std::size_t slot_count) {
        slot_count_ = slot_count;
        if (!is_uniform()) grow_columns(slot_count, values_);
    }

    void set(Slot slot, double value) {
        if (is_uniform()) {
            if (value == uniform_) return;
            spread();
        }
        values_[slot] = value;
    }

private:
    [[gnu::noinline]] void spread() {
        values_.assign(slot_count_, uniform_);
        values_[ground] = 0.0;
    }

    IdVector<Slot, double> values_;
    double uniform_ = 0.0;
    std::size_t slot_count_ = 0;
};

}  // namespace meristem::detail

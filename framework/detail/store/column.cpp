#include <meristem/framework/detail/store/column.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// With fewer slots, the palette would take more than it saves.
constexpr std::uint32_t fewest_slots_to_pack = 128;

}  // namespace

std::vector<double> ColumnView::contents(std::size_t slot_count) const {
    if (is_uniform()) return {uniform_};
    std::vector<double> values(slot_count);
    for (std::size_t i = 0; i < slot_count; ++i) values[i] = (*this)[static_cast<Slot>(i)];
    return values;
}

bool Column::Palette::admit(double value) {
    std::uint8_t& code = hint(value);
    if (values[code] == value) return true;
    const auto found = std::find(values.begin(), values.begin() + size, value) - values.begin();
    if (found == std::ssize(values)) return false;
    code = static_cast<std::uint8_t>(found);
    if (code == size) values[size++] = value;
    return true;
}

Column::Column(std::span<const double> contents, Extent extent) : uniform_(contents.front()) {
    if (contents.size() == 1) return;
    values_.reallocate({}, extent);
    std::ranges::copy(contents, values_.data());
    values_[ground] = 0.0;
    pack_if_few(extent);
}

// A column that has held many values may hold few again, so it is looked over each time that it doubles.
void Column::grow(Extent from, Extent to) {
    if (is_plain() && std::bit_width(to.capacity) > std::bit_width(from.capacity) &&
        to.capacity >= fewest_slots_to_pack)
        pack_if_few({from.count, to.capacity});
    else if (palette_)
        codes_.reallocate(from, to);
    if (palette_) codes_.grow({from.count, to.capacity}, to);
    if (is_plain()) values_.grow(from, to);
}

void Column::pack_if_few(Extent extent) {
    if (extent.capacity < fewest_slots_to_pack) return;
    Palette palette;
    const std::span<const double> values(values_.data(), extent.count);
    if (!std::ranges::all_of(values, [&](double value) { return palette.admit(value); })) return;
    codes_.reallocate({}, extent);
    std::ranges::transform(values, codes_.data(), [&](double value) {
        std::ignore = palette.admit(value);
        return palette.hint(value);
    });
    palette_ = std::make_unique<Palette>(palette);
    values_ = {};
}

void Column::spread(Extent extent) {
    if (extent.capacity < fewest_slots_to_pack) {
        values_ = SlotArray<double>(extent, uniform_);
        values_[ground] = 0.0;
        return;
    }
    auto palette = std::make_unique<Palette>();
    std::ignore = palette->admit(uniform_);
    codes_ = SlotArray<std::uint8_t>(extent, palette->hint(uniform_));
    codes_[ground] = 0;
    palette_ = std::move(palette);
}

void Column::unpack(Extent extent) {
    values_.reallocate({}, extent);
    std::transform(codes_.data(), codes_.data() + extent.count, values_.data(),
                   [this](std::uint8_t code) { return palette_->values[code]; });
    palette_.reset();
    codes_ = {};
}

void Column::set_new(Slot slot, double value, Extent extent) {
    if (!palette_ && value == uniform_) return;
    if (!palette_) spread(extent);
    if (palette_ && !palette_->admit(value)) unpack(extent);
    if (palette_) {
        codes_[slot] = palette_->hint(value);
    } else {
        values_[slot] = value;
    }
}

void Column::fill(std::span<const Slot> slots, double value, Extent extent) {
    if (slots.empty() || view().is_all(value)) return;
    set(slots.front(), value, extent);
    const auto copy_first = [slots](auto* column) {
        const auto first = column[index_of(slots.front())];
        for (const Slot slot : slots) column[index_of(slot)] = first;
    };
    if (palette_) return copy_first(codes_.data());
    copy_first(values_.data());
}

std::size_t Column::write(std::span<const Slot> slots, const double* values, Extent extent, Slot* changed) {
    std::size_t count = 0;
    std::size_t i = 0;
    while (i < slots.size() && !is_plain()) {
        if (values[i] != view()[slots[i]]) {
            set(slots[i], values[i], extent);
            changed[count++] = slots[i];
        }
        const Slot last = slots[i++];
        if (!palette_) continue;
        // Neighbours mostly take the same value.
        std::uint8_t* const codes = codes_.data();
        const std::uint8_t code = codes_[last];
        for (const double value = values[i - 1]; i < slots.size() && values[i] == value; ++i) {
            const Slot slot = slots[i];
            changed[count] = slot;
            count += std::exchange(codes[index_of(slot)], code) != code ? 1 : 0;
        }
    }
    double* const plain = values_.data();
    for (; i < slots.size(); ++i) {
        const Slot slot = slots[i];
        changed[count] = slot;
        count += std::exchange(plain[index_of(slot)], values[i] + 0.0) != values[i] ? 1 : 0;
    }
    return count;
}

}  // namespace meristem::detail

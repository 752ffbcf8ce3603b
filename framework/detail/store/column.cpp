#include <meristem/framework/detail/store/column.h>

#include <algorithm>
#include <array>

namespace meristem::detail {

std::vector<double> ColumnView::contents(std::size_t slot_count) const {
    if (is_uniform()) return {uniform_};
    std::vector<double> values(slot_count);
    for (std::size_t i = 0; i < slot_count; ++i) values[i] = (*this)[static_cast<Slot>(i)];
    return values;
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
    if (is_plain() && std::bit_width(to.capacity) > std::bit_width(from.capacity)) {
        pack_if_few({from.count, to.capacity});
        if (palette_) from.capacity = to.capacity;
    }
    if (palette_) codes_.grow(from, to);
    if (is_plain()) values_.grow(from, to);
}

void Column::pack_if_few(Extent extent) {
    const std::size_t room = ValuePalette::room_for(extent.capacity);
    if (room == 0) return;
    auto palette = std::make_unique<ValuePalette>();
    const std::span<const double> values(values_.data(), extent.count);
    if (!std::ranges::all_of(values, [&](double value) { return palette->admit(value, room).has_value(); }))
        return;
    codes_.reallocate({}, extent);
    std::ranges::transform(values, codes_.data(),
                           [&](double value) { return palette->admit(value, room).value_or(0); });
    palette_ = std::move(palette);
    values_ = {};
}

void Column::spread(Extent extent) {
    auto palette = ValuePalette::room_for(extent.capacity) > 0 ? std::make_unique<ValuePalette>() : nullptr;
    if (palette) {
        codes_ = SlotArray<ValuePalette::Code>(extent, palette->admit(uniform_, 2).value_or(0));
        codes_[ground] = 0;
        palette_ = std::move(palette);
    } else {
        values_ = SlotArray<double>(extent, uniform_);
        values_[ground] = 0.0;
    }
}

// False unless that frees enough to pay for the look at every limb.
bool Column::drop_unused_values(Extent extent) {
    constexpr std::size_t most_slots_for_each_freed = 256;
    const std::span<ValuePalette::Code> codes(codes_.data(), extent.count);
    std::array<ValuePalette::Code, 256> renamed{};
    for (const ValuePalette::Code code : codes) renamed[code] = 1;
    const std::size_t freed = palette_->size() - static_cast<std::size_t>(std::ranges::count(renamed, 1));
    if (freed < palette_->size() / 8 || freed * most_slots_for_each_freed < codes.size()) return false;
    auto kept = std::make_unique<ValuePalette>();
    for (std::size_t code = 0; code < palette_->size(); ++code) {
        if (renamed[code] != 0)
            renamed[code] = kept->admit(palette_->values()[code], renamed.size()).value_or(0);
    }
    for (ValuePalette::Code& code : codes) code = renamed[code];
    palette_ = std::move(kept);
    return true;
}

void Column::unpack(Extent extent) {
    values_.reallocate({}, extent);
    std::transform(codes_.data(), codes_.data() + extent.count, values_.data(),
                   [palette = palette_->values()](ValuePalette::Code code) { return palette[code]; });
    palette_.reset();
    codes_ = {};
}

void Column::set_packed(Slot slot, double value, Extent extent) {
    if (!palette_ && value == uniform_) return;
    if (!palette_) spread(extent);
    while (palette_) {
        if (const auto code = palette_->admit(value, ValuePalette::room_for(extent.capacity))) {
            codes_[slot] = *code;
            return;
        }
        if (!drop_unused_values(extent)) unpack(extent);
    }
    values_[slot] = value;
}

void Column::fill(std::span<const Slot> slots, double value, Extent extent) {
    if (slots.empty() || view().is_all(value)) return;
    set(slots.front(), value, extent);
    const auto copy_first = [slots](auto* column) {
        const auto first = column[index_of(slots.front())];
        if (is_run(slots)) return void(std::fill_n(column + index_of(slots.front()), slots.size(), first));
        for (const Slot slot : slots) column[index_of(slot)] = first;
    };
    if (palette_) return copy_first(codes_.data());
    copy_first(values_.data());
}

// If the runs are most of the column, the rest is less to copy.
void Column::take_runs(std::span<const SlotRun> runs, SpareColumn& spare, Extent extent) {
    std::size_t taken = 0;
    std::size_t end = 0;
    bool do_rise = true;
    for (const auto& [first, count] : runs) {
        do_rise = do_rise && index_of(first) >= end;
        end = index_of(first) + count;
        taken += count;
    }
    if (!do_rise || spare.capacity != extent.capacity || 2 * taken < extent.count) {
        for (const auto& [first, count] : runs) std::copy_n(&spare.values[first], count, &values_[first]);
        return;
    }
    std::swap(values_, spare.values);
    const auto keep = [&](std::size_t from, std::size_t to) {
        std::copy(spare.values.data() + from, spare.values.data() + to, values_.data() + from);
    };
    end = 0;
    for (const auto& [first, count] : runs)
        keep(std::exchange(end, index_of(first) + count), index_of(first));
    keep(end, extent.count);
}

// From `next` on, up to the first value that the palette lacks.
std::size_t Column::write_known(std::span<const Slot> slots, const double* values, std::size_t& next,
                                Slot* changed) {
    ValuePalette::Code* const codes = codes_.data();
    std::size_t count = 0;
    std::size_t i = next;
    while (i < slots.size()) {
        const double value = values[i] + 0.0;
        const std::optional<ValuePalette::Code> code = palette_->admit(value, 0);
        if (!code) break;
        // Neighbours mostly take the same value.
        for (; i < slots.size() && values[i] == value; ++i) {
            const Slot slot = slots[i];
            changed[count] = slot;
            count += std::exchange(codes[index_of(slot)], *code) != *code ? 1U : 0U;
        }
    }
    next = i;
    return count;
}

std::size_t Column::write(std::span<const Slot> slots, const double* values, Extent extent, Slot* changed) {
    std::size_t count = 0;
    std::size_t i = 0;
    while (i < slots.size() && !is_plain()) {
        if (palette_) count += write_known(slots, values, i, changed + count);
        if (i == slots.size()) break;
        if (values[i] != view()[slots[i]]) {
            set(slots[i], values[i], extent);
            changed[count++] = slots[i];
        }
        ++i;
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

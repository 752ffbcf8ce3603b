// How the data members of limb classes are kept in step with the columns.

#include <meristem/framework/detail/store/plant_store.h>

#include <array>

namespace meristem::detail {
namespace {

// Few enough that their objects are still in the cache for the next member.
constexpr std::size_t limbs_at_once = 256;

}  // namespace

Limb& PlantStore::edit(Slot slot) {
    on_edit();
    if (!kinds()[kind_[slot]].members.empty()) edited_.insert(slot);
    return object(slot);
}

void PlantStore::mark_edited(std::span<const Slot> slots) {
    edited_.insert(slots);
}

Limb& PlantStore::lend(Slot slot) {
    if (!kinds()[kind_[slot]].members.empty()) lent_.insert(slot);
    return edit(slot);
}

void PlantStore::recheck_if_lent(Slot slot) {
    if (lent_.contains(slot)) edited_.insert(slot);
}

void PlantStore::sync_lent_members() {
    edited_.insert(lent_);
    sync_members();
}

void PlantStore::end_loans() {
    sync_lent_members();
    lent_.clear();
}

void PlantStore::sync_members() {
    if (edited_.empty()) return;
    thread_local std::vector<Slot> slots;
    by_kind_.for_each_id([&](KindId kind) {
        if (kinds()[kind].members.empty() || by_kind_[kind].empty()) return;
        slots.clear();
        edited_.for_each_word([&](std::size_t position, SlotSet::Word bits) {
            SlotSet::append_word(position, bits & by_kind_[kind].word(position), slots);
        });
        for (std::size_t first = 0; first < slots.size(); first += limbs_at_once)
            sync_members(kind,
                         std::span(slots).subspan(first, std::min(limbs_at_once, slots.size() - first)));
    });
    edited_.clear();
}

void PlantStore::sync_members(KindId kind, std::span<const Slot> slots) {
    std::array<const Limb*, limbs_at_once> limbs;
    std::array<double, limbs_at_once> values;
    std::array<Slot, limbs_at_once> changed;
    tree_.gather_limbs(slots, limbs.data());
    for (const AttributeId member : kinds()[kind].members) {
        const Field& field = kinds()[kind].fields[member];
        field.declaration->read_each(std::span(limbs).first(slots.size()), values.data());
        Column& column = columns_[member];
        std::size_t count = 0;
        for (std::size_t i = 0; i < slots.size(); ++i) {
            if (values[i] == column[slots[i]]) continue;
            const bool surely_fine = values[i] > 0 && values[i] < HUGE_VAL;
            if (!surely_fine && objection(field, values[i]) != nullptr) {
                // The values that were taken in before this one must not go unreported.
                if (count > 0) announce(member, std::span(changed).first(count));
                throw InvalidInput(refusal(member, slots[i], values[i]));
            }
            column.set(slots[i], values[i] + 0.0);
            changed[count++] = slots[i];
        }
        if (count > 0) announce(member, std::span(changed).first(count));
    }
}

}  // namespace meristem::detail

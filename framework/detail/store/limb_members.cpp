// How the data members of limb classes are kept in step with the columns.

#include <meristem/framework/detail/store/plant_store.h>

#include <array>
#include <cstring>
#include <limits>

namespace meristem::detail {

Limb& PlantStore::edit(Slot slot) {
    on_edit();
    if (!kinds()[kind_[slot]].members.empty()) edited_.insert(slot);
    return object(slot);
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
    slots.clear();
    edited_.append_to(slots);
    std::erase_if(slots, [this](Slot slot) { return !tree_.alive(slot); });
    std::array<const Limb*, most_synced_at_once> limbs;
    for (std::size_t first = 0; first < slots.size(); first += limbs.size()) {
        const auto some = std::span(slots).subspan(first, std::min(limbs.size(), slots.size() - first));
        tree_.gather_limbs(some, limbs.data());
        sync_members(some, limbs);
    }
    edited_.clear();
}

void PlantStore::sync_members(std::span<const Slot> slots, std::span<const Limb* const> limbs) {
    for (std::size_t first = 0, end = 0; first < slots.size(); first = end) {
        const KindId kind = kind_[slots[first]];
        if (first == 0 && is_run(slots) && by_kind_[kind].contains(SlotRun{slots.front(), slots.size()}))
            end = slots.size();
        while (end < slots.size() && kind_[slots[end]] == kind) ++end;
        for (const AttributeId member : kinds()[kind].members)
            sync_member(member, kinds()[kind].fields[member], slots.subspan(first, end - first),
                        limbs.subspan(first, end - first));
    }
}

void PlantStore::sync_member(AttributeId member, const Field& field, std::span<const Slot> slots,
                             std::span<const Limb* const> limbs) {
    std::array<double, most_synced_at_once> room;
    const auto values = std::span(room).first(slots.size());
    field.declaration->read_each(limbs, values.data());
    Column& column = columns_[member];
    // Mostly a rule changes a member of all its limbs, or of none.
    const SlotBatch batch(slots);
    std::array<double, most_synced_at_once> gathered;
    const double* before = batch.is_run ? column.block_from(slots.front()) : nullptr;
    if (before == nullptr) {
        column.gather(batch, gathered.data());
        before = gathered.data();
    }
    if (std::memcmp(before, values.data(), values.size_bytes()) == 0) return;
    const double least = field.is_size() ? 0 : std::numeric_limits<double>::lowest();
    if (batch.is_run && column.replace_run(slots.front(), values, least)) return announce(member, slots);
    std::array<Slot, most_synced_at_once> changed;
    std::size_t count = 0;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        if (values[i] == before[i]) continue;
        if (objection(field, values[i]) != nullptr) {
            // The values that were taken in before this one must not go unreported.
            if (count > 0) announce(member, std::span(changed).first(count));
            throw InvalidInput(refusal(member, slots[i], values[i]));
        }
        column.set(slots[i], values[i] + 0.0);
        changed[count++] = slots[i];
    }
    if (count > 0) announce(member, std::span(changed).first(count));
}

}  // namespace meristem::detail

// How the data members of limb classes are kept in step with the columns.

#include <meristem/framework/detail/store/plant_store.h>

#include <array>
#include <cstring>
#include <limits>

namespace meristem::detail {

Limb& PlantStore::edit(Slot slot) {
    on_edit();
    if (!kinds()[kind_[slot]].members.empty()) pending_.edit().edited.insert(slot);
    return object(slot);
}

Limb& PlantStore::lend(Slot slot) {
    if (!kinds()[kind_[slot]].members.empty()) pending_.edit().lent.insert(slot);
    return edit(slot);
}

void PlantStore::recheck_if_lent(Slot slot) {
    if (pending_->lent.contains(slot)) pending_.edit().edited.insert(slot);
}

void PlantStore::sync_lent_members() {
    if (!pending_->lent.empty()) pending_.edit().edited.insert(pending_->lent);
    sync_members();
}

void PlantStore::end_loans() {
    sync_lent_members();
    if (!pending_->lent.empty()) pending_.edit().lent.clear();
}

void PlantStore::sync_members() {
    if (pending_->edited.empty()) return;
    thread_local std::vector<Slot> slots;
    slots.clear();
    pending_->edited.append_to(slots);
    std::erase_if(slots, [this](Slot slot) { return !tree_.alive(slot); });
    std::array<const Limb*, chunk_size> limbs;
    holding_writes([&] {
        for_each_chunk(slots, [&](std::span<const Slot> some) {
            gather_limbs(some, limbs.data());
            sync_members(some, limbs);
        });
    });
    pending_.edit().edited.clear();
}

void PlantStore::sync_members(std::span<const Slot> slots, std::span<const Limb* const> limbs) {
    for (std::size_t first = 0, end = 0; first < slots.size(); first = end) {
        const KindId kind = kind_[slots[first]];
        if (first == 0 && is_run(slots) && limbs_of(kind).contains(SlotRun{slots.front(), slots.size()}))
            end = slots.size();
        while (end < slots.size() && kind_[slots[end]] == kind) ++end;
        for (const AttributeId member : kinds()[kind].members)
            sync_member(member, kinds()[kind].fields[member], slots.subspan(first, end - first),
                        limbs.subspan(first, end - first));
    }
}

void PlantStore::sync_member(AttributeId member, const Field& field, std::span<const Slot> slots,
                             std::span<const Limb* const> limbs) {
    std::array<double, chunk_size> room;
    const auto values = std::span(room).first(slots.size());
    field.declaration->read_each(limbs, values.data());
    // Mostly a rule changes a member of all its limbs, or of none.
    const SlotBatch batch(slots);
    std::array<double, chunk_size> gathered;
    const double* before = batch.is_run ? columns_[member].block_from(slots.front()) : nullptr;
    if (before == nullptr) {
        columns_[member].gather(batch, gathered.data());
        before = gathered.data();
    }
    if (std::memcmp(before, values.data(), values.size_bytes()) == 0) return;
    const double least = field.is_size() ? 0 : std::numeric_limits<double>::lowest();
    holding_writes([&] {
        if (before != gathered.data() && copy_and_check(values, least, before, gathered.data())) {
            columns_.edit(member).copy_run(slots.front(), std::span(gathered).first(slots.size()));
            return written_->of(member).insert(SlotRun{slots.front(), slots.size()});
        }
        set_chunk(member, batch, values.data(), {.least = least});
    });
}

void PlantStore::pass_through_members(AttributeId attribute, std::span<const Slot> slots, double* values) {
    std::array<const Limb*, chunk_size> limbs;
    gather_limbs(slots, limbs.data());
    const auto declaration_for = [&](std::size_t i) {
        return kinds()[kind_[slots[i]]].fields[attribute].declaration;
    };
    for (std::size_t first = 0, end = 0; first < slots.size(); first = end) {
        const Attribute* const declaration = declaration_for(first);
        while (end < slots.size() && declaration_for(end) == declaration) ++end;
        if (declaration != nullptr && declaration->write_each)
            declaration->write_each(std::span(limbs).subspan(first, end - first), values + first);
    }
}

// A member of whole numbers rounds its value, and the column then has to follow.
void PlantStore::fill_members(std::span<const Slot> slots) {
    const KindEntry& kind = kinds()[kind_[slots.front()]];
    std::array<const Limb*, chunk_size> limbs;
    std::array<double, chunk_size> values;
    std::array<double, chunk_size> held;
    for (const AttributeId member : kind.members) {
        const Attribute& declaration = *kind.fields[member].declaration;
        if (columns_[member].is_all(declaration.read(*kind.limb_class->prototype))) continue;
        for_each_chunk(slots, [&](std::span<const Slot> some) {
            gather_limbs(some, limbs.data());
            columns_[member].gather(some, values.data());
            std::copy_n(values.begin(), some.size(), held.begin());
            declaration.write_each(std::span(limbs).first(some.size()), held.data());
            if (std::memcmp(values.data(), held.data(), some.size() * sizeof(double)) != 0)
                initialise(member, some, std::span(held).first(some.size()));
        });
    }
}

}  // namespace meristem::detail

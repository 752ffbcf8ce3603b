#include <meristem/framework/change_set.h>
#include <meristem/framework/detail/engine/plant_state.h>

namespace meristem {
namespace {

// A limb may have been cut since, and its slot given to another.
std::vector<LimbId> ids_of(const detail::PlantState& plant, const detail::SlotSet& slots) {
    std::vector<LimbId> ids;
    slots.for_each([&](Slot slot) {
        if (plant.tree().alive(slot) && !plant.unpublished().born.contains(slot))
            ids.push_back(plant.id_of(slot));
    });
    return ids;
}

}  // namespace

const Plant& PlantChanges::plant() const {
    return plant_->facade();
}

std::vector<LimbId> PlantChanges::born() const {
    return ids_of(*plant_, plant_->published().born);
}

std::vector<LimbId> PlantChanges::removed() const {
    return *plant_->published().removed;
}

std::vector<LimbId> PlantChanges::moved() const {
    return ids_of(*plant_, plant_->published().moved);
}

std::vector<LimbId> PlantChanges::reshaped() const {
    return ids_of(*plant_, plant_->published().reshaped);
}

std::vector<LimbId> PlantChanges::recoloured() const {
    return ids_of(*plant_, plant_->published().recoloured);
}

bool PlantChanges::lists(LimbId limb) const {
    const detail::ChangeLog& log = plant_->published();
    return plant_->contains(limb) && !plant_->unpublished().born.contains(limb.slot) &&
           (log.born.contains(limb.slot) || log.moved.contains(limb.slot) ||
            log.reshaped.contains(limb.slot) || log.recoloured.contains(limb.slot));
}

}  // namespace meristem

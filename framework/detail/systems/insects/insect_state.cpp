#include <meristem/framework/detail/systems/insects/insect_state.h>

namespace meristem::detail {

double& InsectState::trait(TraitId trait_id) {
    const std::vector<InsectClass::Member>& members = model->insect_class.attributes;
    const std::size_t place = index_of(trait_id);
    return place < members.size() ? members[place].in(*insect) : own_traits[place - members.size()];
}

void InsectState::alight(PlantState& host, Slot limb) {
    if (plant != nullptr) on_plant->remove(slot, id);
    plant = &host;
    slot = limb;
    on_plant = &PlantView(host).data<InsectsByLimb>();
    on_plant->add(limb, id, *insect);
}

void InsectState::place(PlantState& host, Slot limb, double at, bool upwards) {
    if (plant != &host || slot != limb) alight(host, limb);
    along = at;
    climbing = upwards;
    next_child = 0;
}

void InsectState::die() {
    if (plant != nullptr) on_plant->remove(slot, id);
    plant = nullptr;
}

}  // namespace meristem::detail

#include <meristem/framework/detail/systems/insects/insect_state.h>

namespace meristem::detail {
namespace {

void drop_to_foot(PlantState& plant, InsectState& insect) {
    std::vector<Slot> roots;
    plant.tree().append_children(ground, roots);
    roots.empty() ? insect.die() : insect.place(plant, roots.front(), 0, true);
}

}  // namespace

double& InsectState::trait(TraitId trait_id) {
    const std::vector<InsectClass::Member>& members = model->insect_class.attributes;
    const std::size_t place = index_of(trait_id);
    return place < members.size() ? members[place].in(*insect) : own_traits[place - members.size()];
}

void InsectState::alight(PlantState& host, Slot limb) {
    if (plant != nullptr) plant->riders.remove(slot, id);
    plant = &host;
    slot = limb;
    host.riders.add(limb, id, *insect);
}

void InsectState::place(PlantState& host, Slot limb, double at, bool upwards) {
    if (plant != &host || slot != limb) alight(host, limb);
    along = at;
    climbing = upwards;
    next_child = 0;
}

void InsectState::die() {
    if (plant != nullptr) plant->riders.remove(slot, id);
    plant = nullptr;
}

void shake_off(PlantState& plant, Slot slot, double keep) {
    for (const Insect* rider : plant.riders.list(slot)) {
        InsectState& insect = InsectState::of(*rider);
        if (keep > 0 && insect.along <= keep) {
            insect.along /= keep;
        } else if (insect.model->settings.when_cut == WhenCut::falls) {
            drop_to_foot(plant, insect);
        } else {
            insect.die();
        }
    }
}

void share_riders(PlantState& plant, Slot lower, Slot upper, double keep) {
    for (const Insect* rider : plant.riders.list(lower)) {
        InsectState& insect = InsectState::of(*rider);
        if (insect.along > keep) {
            insect.alight(plant, upper);
            insect.along = (insect.along - keep) / (1 - keep);
        } else if (keep > 0) {
            insect.along /= keep;
        }
    }
}

void step_down(PlantState& plant, Slot slot) {
    const Tree& tree = plant.tree();
    for (const Insect* rider : plant.riders.list(slot)) {
        InsectState& insect = InsectState::of(*rider);
        Slot below = tree.parent(slot);
        while (below != ground && !tree.alive(below)) below = tree.parent(below);
        below == ground ? drop_to_foot(plant, insect) : insect.place(plant, below, 1, true);
    }
}

}  // namespace meristem::detail

#include <meristem/framework/detail/systems/insects/insect_state.h>

namespace meristem::detail {
namespace {

void drop_to_foot(PlantState& plant, InsectState& insect) {
    std::vector<Slot> roots;
    plant.tree().append_children(ground, roots);
    roots.empty() ? insect.die() : insect.place(plant, roots.front(), 0, true);
}

}  // namespace

double InsectsByLimb::Crowd::head_count() const {
    auto count = static_cast<double>(all.size() - colonies.size());
    for (const Insect* colony : colonies) count += InsectState::of(*colony).whole.count;
    return count;
}

void InsectsByLimb::add(Slot slot, InsectId id, Insect& insect) {
    Crowd& crowd = by_slot_[slot];
    crowd.all.emplace(id, &insect);
    if (InsectState::of(insect).is_colony())
        crowd.colonies.insert(std::ranges::upper_bound(crowd.colonies, id, {}, &Insect::id), &insect);
}

void InsectsByLimb::remove(Slot slot, InsectId id) {
    const auto found = by_slot_.find(slot);
    if (found == by_slot_.end()) return;
    found->second.all.erase(id);
    std::erase_if(found->second.colonies, [id](const Insect* colony) { return colony->id() == id; });
    if (found->second.all.empty()) by_slot_.erase(found);
}

// Those beyond the cut fall or leave.
void InsectsByLimb::on_shortened(PlantView plant, Slot limb, double kept) {
    for (const Insect* rider : list(limb)) {
        InsectState& insect = InsectState::of(*rider);
        if (kept > 0 && insect.along <= kept) {
            insect.along /= kept;
        } else if (insect.model->in(insect.whole.stage).when_cut == WhenCut::falls) {
            drop_to_foot(plant.state(), insect);
        } else {
            insect.die();
        }
    }
}

// Each stays where it stands.
void InsectsByLimb::on_split(PlantView plant, Slot lower, Slot upper, double kept) {
    for (const Insect* rider : list(lower)) {
        InsectState& insect = InsectState::of(*rider);
        if (insect.along > kept) {
            insect.alight(plant.state(), upper);
            insect.along = (insect.along - kept) / (1 - kept);
        } else if (kept > 0) {
            insect.along /= kept;
        }
    }
}

void InsectsByLimb::on_removed(PlantView plant, Slot limb, Removal how) {
    how == Removal::cut ? on_shortened(plant, limb, 0) : step_down(plant, limb);
}

void InsectsByLimb::step_down(PlantView plant, Slot limb) const {
    for (const Insect* rider : list(limb)) {
        InsectState& insect = InsectState::of(*rider);
        Slot below = plant.parent(limb);
        while (below != ground && !plant.is_alive(below)) below = plant.parent(below);
        below == ground ? drop_to_foot(plant.state(), insect) : insect.place(plant.state(), below, 1, true);
    }
}

PlantData::Arrival InsectsByLimb::on_detached(PlantView /*plant*/, std::span<const Slot> branch) {
    std::vector<std::pair<Insect*, std::size_t>> carried;
    for (std::size_t i = 0; i < branch.size(); ++i) {
        for (Insect* insect : list(branch[i])) carried.emplace_back(insect, i);
        by_slot_.erase(branch[i]);
    }
    return [carried](PlantView host, std::span<const Slot> slots) {
        for (const auto& [insect, place] : carried)
            InsectState::of(*insect).alight(host.state(), slots[place]);
    };
}

}  // namespace meristem::detail

// How a world learns that plants have died, and lets go of them.

#include <meristem/framework/detail/engine/world_state.h>

namespace meristem::detail {

// Only an active plant can have changed.
void WorldState::sync_deaths_and_counts() {
    std::vector<PlantId> dead;
    for (PlantState* plant : active_) {
        if (plant->tree().size() > 0 || !plants_.headers[plant->id()].is_living) continue;
        dead.push_back(plant->id());
        inherit_counts(*plant);
        unburied_.push_back(plant);
    }
    if (collectives_.is_divided()) {
        const auto all = collectives_.each(std::pair(census_.own(), dead));
        Census::Share others;
        for (std::size_t rank = 0; rank < all.size(); ++rank) {
            if (rank == index_of(collectives_.rank())) continue;
            others += all[rank].first;
            std::ranges::copy(all[rank].second, std::back_inserter(dead));
        }
        census_.set_others(others);
    }
    for (const PlantId id : dead) {
        plants_.headers[id].is_living = false;
        nursery_.forget(id, plants_.headers[id].foot);
    }
}

void WorldState::inherit_counts(PlantState& dead) {
    dead.agendas.for_each_id([&](RuleId rule) {
        Agenda& agenda = dead.agendas[rule];
        if (agenda.fired == 0 && agenda.removed.limbs == 0 && agenda.removed.length == 0) return;
        counts_of_dead_[{dead.species().name, dead.species().rules[rule].name}].add(agenda);
        agenda.fired = 0;
        agenda.removed = {};
    });
}

// Once the change set no longer names them. Each burial walks over all plants, so it waits for a share of
// them.
void WorldState::free_dead_plants() {
    constexpr std::size_t plants_for_each = 64;
    if (unburied_.empty() || unburied_.size() < plants_.own().size() / plants_for_each) return;
    const auto is_named = [](const PlantState* plant) {
        return plant->turn.active && !plant->published().empty();
    };
    const std::span due(std::partition(unburied_.begin(), unburied_.end(), is_named), unburied_.end());
    const auto is_due = [&](const PlantState* plant) {
        return !plants_.headers[plant->id()].is_living && !is_named(plant);
    };
    std::erase_if(active_, is_due);
    for (Stage& stage : stages_) std::erase_if(stage.plants, is_due);
    for (const PlantState* plant : due) alarms_.erase({plant->turn.alarm, plant->id()});
    plants_.bury(due);
    unburied_.resize(unburied_.size() - due.size());
}

}  // namespace meristem::detail

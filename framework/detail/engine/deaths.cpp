// How a world learns that plants have died, and lets go of them.

#include <meristem/framework/detail/engine/world_state.h>

namespace meristem::detail {

// Only an active plant can have changed.
void WorldState::sync_deaths_and_counts() {
    std::vector<PlantId> dead;
    for (PlantState* plant : active_) {
        if (plant->tree().size() > 0 || !plants_.headers.is_living(plant->id())) continue;
        dead.push_back(plant->id());
        inherit_counts(*plant);
        dead_to_free_.push_back(plant);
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
        plants_.headers.mark_dead(id);
        finder_.note_death();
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

// Once the change set and the systems no longer name them. Freeing walks over all plants, so it waits for a
// share of them.
void WorldState::free_dead_plants() {
    constexpr std::size_t plants_for_each = 64;
    if (dead_to_free_.empty() || dead_to_free_.size() < plants_.own().size() / plants_for_each) return;
    const auto is_named = [](const PlantState* plant) {
        return plant->turn.active && (!plant->published().empty() || plant->systems.has_unseen_changes());
    };
    const std::span due(std::partition(dead_to_free_.begin(), dead_to_free_.end(), is_named),
                        dead_to_free_.end());
    std::ranges::sort(due);
    active_.forget(due);
    stages_.forget(due);
    plants_.free_dead(due);
    dead_to_free_.resize(dead_to_free_.size() - due.size());
}

}  // namespace meristem::detail

#include <meristem/framework/detail/engine/active_plants.h>
#include <meristem/framework/detail/engine/plant_tick.h>

#include <algorithm>

namespace meristem::detail {

void ActivePlants::add(PlantState& plant) {
    const std::scoped_lock lock(adding_);
    alarms_.erase({plant.turn.alarm, plant.id()});
    plant.turn = {.active = true};
    plants_.push_back(&plant);
}

void ActivePlants::ring_alarms(Tick now, const PlantList& all) {
    while (!alarms_.empty() && alarms_.begin()->first <= now) add(*all[alarms_.begin()->second]);
}

void ActivePlants::sort() {
    if (!std::ranges::is_sorted(plants_, {}, &PlantState::id))
        std::ranges::sort(plants_, {}, &PlantState::id);
}

void ActivePlants::dismiss_idle(Tick now) {
    std::erase_if(plants_, [&](PlantState* plant) {
        const Tick due = next_turn(*plant);
        if (due <= now + 1) return false;
        plant->turn = {.alarm = due};
        if (due != never) alarms_.emplace(due, plant->id());
        return true;
    });
}

void ActivePlants::forget(std::span<PlantState* const> dead) {
    std::erase_if(plants_, [&](PlantState* plant) { return std::ranges::binary_search(dead, plant); });
    for (const PlantState* plant : dead) alarms_.erase({plant->turn.alarm, plant->id()});
}

}  // namespace meristem::detail

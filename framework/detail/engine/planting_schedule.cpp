#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/planting_schedule.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {

void PlantingSchedule::start_group(const std::string& species) {
    const auto [entry, is_new] = lineages_.try_emplace(species);
    if (!is_new) entry->second = {entry->second.group + 1, 0};
}

std::uint64_t PlantingSchedule::next_key(const std::string& species) {
    const Lineage& lineage = lineages_[species];
    return combine_keys(combine_keys(world_.settings().seed, key_of(species)),
                        combine_keys(lineage.group, lineage.planted));
}

// The margin keeps rounding from picking the tick.
bool PlantingSchedule::is_due(double time) const {
    return time <= world_.clock().time() + 1e-9 * world_.settings().dt;
}

void PlantingSchedule::book(BookedPlant seedling) {
    world_.check_divisible(*seedling.origin.species);
    if (survey_ != nullptr) return survey_->push_back({seedling.origin.foot.tip});
    if (!is_due(seedling.time)) {
        plantings_.emplace(seedling.time, std::move(seedling));
        return;
    }
    const PlantId id = world_.plants().next_id();
    world_.add_plant(std::move(seedling.origin));
    if (seedling.until) fellings_.emplace(*seedling.until, id);
}

void PlantingSchedule::plant_and_fell_due() {
    while (!plantings_.empty() && is_due(plantings_.begin()->first))
        book(std::move(plantings_.extract(plantings_.begin()).mapped()));
    while (!fellings_.empty() && is_due(fellings_.begin()->first)) {
        // With a facade of the moment, since one that has been asked for outlasts its plant.
        if (PlantState* plant = world_.plants()[fellings_.extract(fellings_.begin()).mapped()])
            PlantState::new_facade(world_.plants(), plant->id(), plant)->fell();
    }
}

std::vector<const SpeciesModel*> PlantingSchedule::booked_species() const {
    std::vector<const SpeciesModel*> all;
    for (const auto& [time, seedling] : plantings_) {
        if (std::ranges::find(all, seedling.origin.species.get()) == all.end())
            all.push_back(seedling.origin.species.get());
    }
    return all;
}

}  // namespace meristem::detail

// How the clock, the planting schedule and the totals become records, and the reverse.

#include <meristem/framework/archive.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/records.h>

namespace meristem::detail {

ClockRecord Clock::record() const {
    return {tick_, position_, start_, step_, previous_step_, limit_};
}

void Clock::restore(const ClockRecord& record) {
    require_sound(record.tick >= 0 && record.tick < never && record.position >= 0 &&
                  record.position <= static_cast<double>(record.tick));
    require_sound(
        std::isfinite(record.start + record.step + record.previous_step + record.limit.value_or(0)));
    tick_ = record.tick;
    position_ = record.position;
    start_ = record.start;
    step_ = record.step;
    previous_step_ = record.previous_step;
    limit_ = record.limit;
}

void PlantingSchedule::save(PlantingRecord& record, SpeciesNumbering& species) const {
    for (const auto& [name, lineage] : lineages_) record.lineages[name] = {lineage.group, lineage.planted};
    for (const auto& [time, seedling] : plantings_)
        record.plantings.push_back({species.record_of(seedling.origin), time, seedling.until});
    record.fellings.assign(fellings_.begin(), fellings_.end());
}

void PlantingSchedule::restore(const PlantingRecord& record, const std::vector<SpeciesMapping>& species) {
    for (const auto& [name, lineage] : record.lineages) lineages_[name] = {lineage.first, lineage.second};
    for (const auto& [origin, time, until] : record.plantings) {
        require_sound(std::isfinite(time + until.value_or(0)));
        plantings_.emplace(time, BookedPlant{SpeciesMapping::origin_of(origin, species), time, until});
    }
    for (const auto& [time, plant] : record.fellings) {
        require_sound(std::isfinite(time) && plant < world_.plants().next_id());
        fellings_.emplace(time, plant);
    }
}

void WorldState::save(WorldRecord& record, SpeciesNumbering& species) {
    check_usable();
    record.is_settled = settings_.sleep;
    for (PlantState* plant : active_) {
        plant->sync_lent_members();
        if (plant->tree().size() == 0) inherit_counts(*plant);
        record.is_settled =
            record.is_settled && plant->poses().is_current() && !plant->systems.has_unseen_changes();
    }
    record.is_settled = !collectives_.any(!record.is_settled);
    record.settings = settings_;
    record.clock = clock_.record();
    record.last_tick = last_tick_;
    record.props = props;
    for (const RuleCountsByName& part : collectives_.each(counts_of_dead_)) {
        for (const auto& [names, counts] : part) record.counts_of_dead[names].add(counts);
    }
    schedule_.save(record.schedule, species);
}

void WorldState::restore_totals(const WorldRecord& record) {
    for (const auto& [names, counts] : record.counts_of_dead) require_sound(counts.length.is_sound());
    if (collectives_.is_first()) counts_of_dead_ = record.counts_of_dead;
    clock_.restore(record.clock);
    last_tick_ = record.last_tick;
}

}  // namespace meristem::detail

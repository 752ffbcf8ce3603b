// How the clock, the nursery and the insects become records, and the reverse.

#include <meristem/framework/detail/base/archive.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/stored_props.h>
#include <meristem/framework/detail/systems/extrusion/recorder.h>

#include <fmt/format.h>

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

void Nursery::save(NurseryRecord& record, SpeciesNumbering& species) const {
    for (const auto& [name, lineage] : lineages_) record.lineages[name] = {lineage.group, lineage.planted};
    for (const auto& [time, seedling] : plantings_)
        record.plantings.push_back({species.record_of(seedling.origin), time, seedling.until});
    record.fellings.assign(fellings_.begin(), fellings_.end());
}

void Nursery::restore(const NurseryRecord& record, const std::vector<SpeciesMapping>& species) {
    for (const auto& [name, lineage] : record.lineages) lineages_[name] = {lineage.first, lineage.second};
    for (const auto& [origin, time, until] : record.plantings) {
        require_sound(std::isfinite(time + until.value_or(0)));
        plantings_.emplace(time, Seedling{SpeciesMapping::origin_of(origin, species), time, until});
    }
    for (const auto& [time, plant] : record.fellings) {
        require_sound(std::isfinite(time) && plant < world_.plants().next_id());
        fellings_.emplace(time, plant);
    }
}

InsectRecord Swarm::record_of(const Insect& insect) {
    InsectState& state = InsectState::of(insect);
    InsectRecord saved{insect.species(), state.id,         state.random_key, state.plant->id(),
                       state.slot,       state.birth_tick, state.fed,        state.along,
                       state.busy,       state.climbing,   state.next_child};
    state.model->traits.for_each_id(
        [&](TraitId trait) { saved.attributes[state.model->traits[trait]] = state.trait(trait); });
    return saved;
}

Insect& Swarm::revive(const InsectRecord& saved, const std::shared_ptr<const InsectModel>& model,
                      PlantState& host, Slot slot) {
    const InsectId last = std::exchange(last_id_, static_cast<InsectId>(index_of(saved.id) - 1));
    Insect& insect = add(model, host, slot, std::clamp(saved.along, 0.0, 1.0), saved.random_key);
    last_id_ = last;
    InsectState& state = InsectState::of(insect);
    state.birth_tick = saved.birth;
    state.fed = saved.fed;
    state.along = saved.along;
    state.busy = saved.busy;
    state.climbing = saved.climbing;
    state.next_child = saved.next_child;
    for (const auto& [name, value] : saved.attributes) state.trait(state.model->trait(name)) = value;
    return insect;
}

void Swarm::save(SwarmRecord& record) const {
    record.last_id = last_id_;
    for (const auto& insect : insects_) {
        if (insect->is_alive()) record.insects.push_back(record_of(*insect));
    }
    record.insects = world_.collectives().gather(std::move(record.insects));
    std::ranges::sort(record.insects, {}, &InsectRecord::id);
    for (std::size_t number = 0; number < releases_.size(); ++number) {
        if (releases_[number]) record.releases_to_come.push_back(number);
    }
}

void Swarm::restore(const SwarmRecord& record, const std::vector<InsectSpecies>& species,
                    const std::vector<Release>& releases) {
    for (const InsectRecord& saved : record.insects) {
        const auto known = std::ranges::find(species, saved.species, &InsectSpecies::name);
        if (known == species.end())
            throw InvalidInput(
                fmt::format("insect '{}' was made by a program, which has to give it again to resume this",
                            saved.species));
        require_sound(saved.id > last_id_ && saved.id <= record.last_id &&
                      saved.plant < world_.plants().next_id());
        last_id_ = saved.id;
        if (std::ranges::find(models_, InsectModel::of(*known)) == models_.end())
            models_.push_back(InsectModel::of(*known));
        if (world_.plants()[saved.plant] == nullptr) continue;
        PlantState& host = *world_.plants()[saved.plant];
        require_sound(index_of(saved.slot) < host.tree().slot_count() && host.tree().alive(saved.slot) &&
                      std::isfinite(saved.birth + saved.fed + saved.busy));
        revive(saved, InsectModel::of(*known), host, saved.slot);
    }
    last_id_ = record.last_id;
    releases_.resize(releases.size());
    for (const std::uint64_t number : record.releases_to_come) {
        require_sound(number < releases.size());
        releases_[number] = releases[number];
        models_.push_back(releases[number].model);
    }
}

void WorldState::save(WorldRecord& record, SpeciesNumbering& species) {
    check_usable();
    record.is_settled = settings_.sleep;
    for (PlantState* plant : active_) {
        plant->sync_lent_members();
        if (plant->tree().size() == 0) inherit_counts(*plant);
        if (extrusion) extrusion->follow(*plant);
        record.is_settled = record.is_settled && plant->poses().is_current() && plant->light_dirty.empty();
    }
    record.is_settled = !collectives_.any(!record.is_settled);
    record.settings = settings_;
    record.clock = clock_.record();
    record.last_tick = last_tick_;
    record.props = props_to_store(props);
    for (const RuleCountsByName& part : collectives_.each(counts_of_dead_)) {
        for (const auto& [names, counts] : part) record.counts_of_dead[names].add(counts);
    }
    if (extrusion) record.extrusion = extrusion->contents();
    nursery_.save(record.nursery, species);
    swarm_.save(record.swarm);
}

void WorldState::restore_totals(const WorldRecord& record) {
    for (const auto& [names, counts] : record.counts_of_dead) require_sound(counts.length.is_sound());
    if (collectives_.is_first()) counts_of_dead_ = record.counts_of_dead;
    clock_.restore(record.clock);
    last_tick_ = record.last_tick;
}

void WorldState::admit_restored(std::vector<PlantHeader> headers,
                                std::vector<std::unique_ptr<PlantState>> plants, bool is_light_current) {
    for (std::size_t i = 0; i < headers.size(); ++i) admit(std::move(headers[i]), std::move(plants[i]));
    sync_deaths_and_counts();
    // The grid follows from the limbs, and each limb has its light already.
    if (is_light_current) shadows_.rebuild(active_, *this);
}

}  // namespace meristem::detail

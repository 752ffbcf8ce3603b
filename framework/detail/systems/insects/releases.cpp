// What a scene does to its insects at a date: releases and sprays.

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <bit>

namespace meristem::detail {
namespace {

void check_plant_exists(std::optional<PlantId> plant, const WorldState& world, const Location& where) {
    if (plant) at_place(where, [&] { world.plants().check_id(*plant); });
}

double fraction_for(std::uint64_t key, std::uint32_t purpose) {
    return uniform({.key = key, .number = purpose + 1});
}

std::size_t objects_for(std::size_t members, const InsectSettings& settings) {
    return settings.is_colony ? 1 : members;
}

// The first of them chooses the limb.
void put_group(const Release& release, std::size_t members, std::uint64_t group_key, PlantState& host,
               InsectRound& round) {
    const InsectModel& model = *release.model;
    const double place = fraction_for(group_key, 1);
    Slot limb = release.at_foot ? host.facade().root()->id().slot : Swarm::some_limb(host, place);
    for (std::size_t i = 0; i < objects_for(members, model.settings); ++i) {
        const std::uint64_t key = i == 0 ? group_key : combine_keys(group_key, i);
        Insect& insect =
            round.swarm().add(release.model, host, limb, release.at_foot ? 0 : fraction_for(key, 2), key);
        insect.start_as(model.stages[release.stage],
                        model.settings.is_colony ? static_cast<double>(members) : 1);
        InsectState& state = InsectState::of(insect);
        if (i == 0 && !release.at_foot) round.choose_limb(state, place);
        limb = state.slot;
        state.join_colony();
    }
}

}  // namespace

void Swarm::schedule(const SceneInsects& scene) {
    const auto for_each_host = [this](const InsectModel& model, const auto& check) {
        std::set<const SpeciesModel*> checked;
        for (const PlantId host : all_hosts(model)) {
            const SpeciesModel& species = *world_.plants().headers.species(host);
            if (checked.insert(&species).second) check(species);
        }
    };
    for (const Release& release : scene.releases) {
        note_model(release.model);
        for_each_host(*release.model,
                      [&](const SpeciesModel& host) { std::ignore = behaviour(*release.model, host); });
        releases_.emplace_back(release);
        if (is_ready(release)) let_loose(releases_.size() - 1, {world_.clock()});
    }
    sprays_ = scene.sprays;
    for (const Spray& next : sprays_) {
        if (!world_.schedule().has_bookings()) check_plant_exists(next.plant, world_, next.where);
        for_each_host(*next.model, [&](const SpeciesModel& host) { std::ignore = next.compile(host); });
    }
}

// One that has nowhere to go waits for the plants that are still to come.
bool Swarm::is_ready(const Release& release) {
    const bool lacks_plant = release.plant && *release.plant >= world_.plants().next_id();
    const bool is_due = release.time <= world_.clock().time();
    if (world_.schedule().has_bookings()) return is_due && !lacks_plant && !all_hosts(*release.model).empty();
    check_plant_exists(release.plant, world_, release.where);
    return is_due;
}

void Swarm::let_loose(std::size_t number, const Period& period) {
    const Release release = std::exchange(releases_[number], std::nullopt).value();
    const InsectSettings& settings = release.model->settings;
    std::vector<PlantId> hosts = release.plant ? std::vector{*release.plant} : all_hosts(*release.model);
    std::erase_if(hosts, [this](PlantId host) { return !world_.plants().headers.is_living(host); });
    const std::uint64_t batch =
        combine_keys(combine_keys(world_.settings().seed, key_of(settings.name)), number);
    InsectRound round(*this, period);
    for (std::size_t group = 0; group < release.groups && !hosts.empty(); ++group) {
        const std::size_t members =
            release.count / release.groups + (group < release.count % release.groups ? 1 : 0);
        const std::uint64_t group_key = combine_keys(batch, group);
        PlantState* const host = world_.plants()[hosts[static_cast<std::size_t>(
            fraction_for(group_key, 0) * static_cast<double>(hosts.size()))]];
        if (host != nullptr) {
            at_place(release.where, [&] { put_group(release, members, group_key, *host, round); });
            continue;
        }
        for (std::size_t i = 0; i < objects_for(members, settings); ++i) add_elsewhere(release.model);
    }
}

void Swarm::spray(std::size_t number, const Period& period) {
    const Spray& spray = sprays_[number];
    const std::uint64_t key =
        combine_keys(key_of("spray"), std::bit_cast<std::uint64_t>(spray.time) + number);
    // Those without a life cycle would otherwise wait for the end of the tick, and escape it.
    for (std::size_t earlier = 0; earlier < releases_.size(); ++earlier) {
        const std::optional<Release>& release = releases_[earlier];
        if (release && release->time <= spray.time && is_ready(*release)) let_loose(earlier, period);
    }
    InsectRound round(*this, {period.clock, static_cast<Tick>(key % never)});
    std::map<const SpeciesModel*, InsectFormula> kills;
    for (const auto& insect : insects_) {
        InsectState& state = InsectState::of(*insect);
        if (state.plant == nullptr || state.model != spray.model ||
            spray.plant.value_or(state.plant->id()) != state.plant->id())
            continue;
        const auto [compiled, is_new] = kills.try_emplace(&state.plant->species());
        if (is_new) compiled->second = spray.compile(state.plant->species());
        Draw draw{.key = combine_keys(state.random_key, key)};
        for (Cohort& cohort : state.cohorts()) {
            ++draw.copy;
            at_place(spray.where, [&, &formula = compiled->second] {
                const double chance = round.evaluate(formula, state, cohort);
                check_share(chance, "a spray kills a share from 0 to 1, not {}");
                cohort.count -= binomial(cohort.count, chance, draw);
            });
        }
        state.recount();
    }
}

}  // namespace meristem::detail

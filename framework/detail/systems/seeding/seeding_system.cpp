#include <meristem/framework/detail/base/free_memory.h>
#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/seeding/seeding_system.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

/// What all processes learn of a plant that may come up.
struct Arrival {
    PlantId parent{};
    std::uint32_t number = 0;  ///< Among its parent's.
    bool is_fragment = false;
    Vec3 place{};
    double clearance = 0.0;
    RuleId rule{};  ///< The one that dropped a seed.

    template <class Archive>
    void fields(Archive& archive) {
        archive(parent, number, is_fragment, place, clearance, rule);
    }
    [[nodiscard]] auto key() const { return std::pair(parent, number); }
};

/// What the process on whose ground a seed falls needs besides.
struct FallenSeed {
    Arrival arrival;
    std::uint64_t random_key = 0;
    double least_light = 0.0;
    std::vector<double> parameters{};

    template <class Archive>
    void fields(Archive& archive) {
        archive(arrival, random_key, least_light, parameters);
    }
};

// A plant costs far more than a limb, so plants that multiply can fill the memory within the limb budget.
// `sure` of them are known to be coming.
void check_memory(const WorldState& world, std::size_t sure) {
    constexpr std::size_t least_bytes_to_plant = 2048;
    constexpr std::size_t least_bytes_to_grow = 1024;
    const std::size_t standing = world.plants().own().size();
    if (free_memory() >= sure * least_bytes_to_plant + (standing + sure) * least_bytes_to_grow) return;
    throw InvalidInput(
        fmt::format("the memory cannot hold so many more plants, beside the {} that there are", standing));
}

// For a seed, whatever goes wrong names the rule that dropped it.
template <class Step>
void on_behalf_of(const Arrival& arrival, WorldState& world, Step step) {
    const auto error = [&](const std::string& cause) {
        if (arrival.is_fragment)
            return GrowthError(
                fmt::format("branches that were detached in tick {}: {}", world.clock().tick(), cause));
        return rule_error(world.plants().headers.species(arrival.parent)->rules[arrival.rule],
                          world.clock().tick(), cause);
    };
    try {
        step();
    } catch (const Census::NoRoomToPlant&) {
        throw error(world.census().refusal(0).cause());
    } catch (const InvalidInput& failure) {
        if (!failure.where().file.empty()) throw;
        throw error(failure.cause());
    }
}

template <class Plant>
void plant_while_memory_lasts(const std::vector<Arrival>& arrivals, WorldState& world, Plant plant) {
    const auto is_sure = [&](const Arrival& arrival) {
        return arrival.clearance == 0 &&
               world.division().owner_of(arrival.place) == world.collectives().rank();
    };
    auto sure = static_cast<std::size_t>(std::ranges::count_if(arrivals, is_sure));
    for (const Arrival& arrival : arrivals) {
        constexpr std::size_t plants_between_checks = 1024;
        world.check_abandoned();
        on_behalf_of(arrival, world, [&] {
            const PlantId id = world.plants().next_id();
            plant(arrival);
            if (is_sure(arrival)) --sure;
            if (world.plants().next_id() != id && (index_of(id) + 1) % plants_between_checks == 0)
                check_memory(world, sure);
        });
    }
}

}  // namespace

void SeedingSystem::run(Phase phase, WorldView& view) {
    if (phase != Phase::after_rules) return;
    WorldState& world = view.state();
    PlantFinder& finder = world.finder();
    const Collectives& collectives = world.collectives();
    if (world.active().list().empty() && !collectives.is_divided()) return;
    std::vector<Arrival> arrivals;
    IdVector<Rank, std::vector<FallenSeed>> falling(collectives.size());
    for (PlantState* parent : world.active()) {
        std::uint32_t number = 0;
        for (const Fragment& fragment : *parent->fragments)
            arrivals.push_back({parent->id(), number++, true, fragment.foot});
        auto* const dropped = PlantView(*parent).find_data<DroppedSeeds>();
        if (dropped == nullptr) continue;
        for (const DroppedSeed& seed : std::exchange(dropped->seeds, {})) {
            falling[world.division().owner_of(seed.place)].push_back(
                {{parent->id(), number++, false, seed.place, seed.clearance, seed.rule},
                 seed.random_key,
                 seed.least_light,
                 parent->parameters()});
        }
    }
    std::map<std::pair<PlantId, std::uint32_t>, FallenSeed> own;
    for (FallenSeed& seed : collectives.exchange(std::move(falling))) {
        const Arrival arrival = seed.arrival;
        if (world.systems().get<ShadowGrid>().light_at(arrival.place) < seed.least_light ||
            !finder.has_room(arrival.place, arrival.clearance))
            continue;
        arrivals.push_back(arrival);
        own.emplace(arrival.key(), std::move(seed));
    }

    // Those that are left may still crowd one another, across a border too.
    arrivals = collectives.pool(std::move(arrivals));
    std::ranges::sort(arrivals, {}, &Arrival::key);
    const auto plant = [&](const Arrival& arrival) {
        if (arrival.is_fragment) return world.plant_fragment(arrival.parent, arrival.number, arrival.place);
        if (!finder.has_room(arrival.place, arrival.clearance)) return;
        PlantOrigin origin{.species = world.plants().headers.species(arrival.parent),
                           .foot = {arrival.place, {}}};
        if (const auto seed = own.find(arrival.key()); seed != own.end()) {
            origin.random_key = seed->second.random_key;
            origin.parameters.swap(seed->second.parameters);
        }
        world.add_plant(std::move(origin));
    };
    plant_while_memory_lasts(arrivals, world, plant);
    for (const Arrival& arrival : arrivals) {
        if (PlantState* parent = world.plants()[arrival.parent]) parent->fragments = {};
    }
}

}  // namespace meristem::detail

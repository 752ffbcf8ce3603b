// How seeds and detached branches become plants. Ids follow the parents' order, whichever process holds them.

#include <meristem/framework/detail/tick/world_state.h>

namespace meristem::detail {
namespace {

/// What all processes learn of a plant that may come up.
struct Arrival {
    PlantId parent{};
    std::uint32_t number = 0;  ///< Among its parent's.
    bool is_fragment = false;
    Vec3 place{};
    double clearance = 0.0;

    template <class Archive>
    void fields(Archive& archive) {
        archive(parent, number, is_fragment, place, clearance);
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

}  // namespace

void Nursery::germinate(std::span<PlantState* const> parents) {
    const Crew& crew = world_.crew();
    std::vector<Arrival> arrivals;
    IdVector<Rank, std::vector<FallenSeed>> falling(crew.size());
    for (PlantState* parent : parents) {
        std::uint32_t number = 0;
        for (const Fragment& fragment : parent->fragments)
            arrivals.push_back({parent->id(), number++, true, fragment.foot});
        for (const Seed& seed : std::exchange(parent->seeds, {})) {
            falling[world_.division().owner_of(seed.place)].push_back(
                {{parent->id(), number++, false, seed.place, seed.clearance},
                 seed.random_key,
                 seed.least_light,
                 parent->parameters()});
        }
    }
    std::map<std::pair<PlantId, std::uint32_t>, FallenSeed> own;
    for (FallenSeed& seed : crew.exchange(std::move(falling))) {
        const Arrival arrival = seed.arrival;
        if (world_.shadows().light_at(arrival.place) < seed.least_light ||
            !has_room(arrival.place, arrival.clearance))
            continue;
        arrivals.push_back(arrival);
        own.emplace(arrival.key(), std::move(seed));
    }

    // Those that are left may still crowd one another, across a border too.
    arrivals = crew.pool(std::move(arrivals));
    std::ranges::sort(arrivals, {}, &Arrival::key);
    for (const Arrival& arrival : arrivals) {
        const Listing parent = world_.plants().listings[arrival.parent];
        if (arrival.is_fragment) {
            world_.plant_fragment(arrival.parent, arrival.number, arrival.place);
        } else if (has_room(arrival.place, arrival.clearance)) {
            PlantOrigin origin{.species = parent.species, .foot = {arrival.place, {}}};
            if (const auto seed = own.find(arrival.key()); seed != own.end()) {
                origin.random_key = seed->second.random_key;
                origin.parameters.swap(seed->second.parameters);
            }
            world_.add_plant(std::move(origin));
        }
    }
    for (const Arrival& arrival : arrivals) {
        if (PlantState* parent = world_.plants()[arrival.parent]) parent->fragments.clear();
    }
}

}  // namespace meristem::detail

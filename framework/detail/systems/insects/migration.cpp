// What follows the insects' turns, once for the whole world: newborn ones get their ids, and flying ones
// land.

#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

struct Migrant {
    InsectRecord insect;
    Flight flight;

    template <class Archive>
    void fields(Archive& archive) {
        archive(insect, insect.life, flight.host, flight.limb, flight.along);
    }
};

}  // namespace

// They follow their parents' order. Until now, each process or each plant has numbered its own.
void Swarm::number_newborn(InsectId last_before, std::vector<InsectId> parents) {
    const std::span<const std::unique_ptr<Insect>> newborn = std::span(insects_).last(parents.size());
    std::vector<InsectId> all = world_.collectives().pool(parents);
    last_id_ = static_cast<InsectId>(index_of(last_before) + all.size());
    std::ranges::sort(all);
    // From the last, since ids only rise.
    for (std::size_t i = newborn.size(); i-- > 0;) {
        const auto elder_siblings = static_cast<std::ptrdiff_t>(i) -
                                    (std::ranges::lower_bound(parents, parents[i]) - parents.begin());
        const auto place = std::ranges::lower_bound(all, parents[i]) - all.begin() + elder_siblings;
        InsectState& state = InsectState::of(*newborn[i]);
        const auto id = static_cast<InsectId>(index_of(last_before) + 1 + static_cast<std::size_t>(place));
        if (id == state.id) continue;
        if (state.plant != nullptr) state.on_plant->remove(state.slot, state.id);
        state.id = id;
        if (state.plant != nullptr) state.on_plant->add(state.slot, state.id, *newborn[i]);
    }
}

void Swarm::land(const Period& period) {
    const PlantList& plants = world_.plants();
    IdVector<Rank, std::vector<Migrant>> leaving(world_.collectives().size());
    std::vector<std::pair<Insect*, Flight>> landing;
    for (const auto& insect :
         std::span(insects_).first(std::exchange(has_flyers_, false) ? insects_.size() : 0)) {
        InsectState& state = InsectState::of(*insect);
        if (!state.flight) continue;
        const Flight flight = *std::exchange(state.flight, std::nullopt);
        if (!insect->is_alive() || !plants.headers.is_living(flight.host)) continue;
        if (plants[flight.host] != nullptr) {
            landing.emplace_back(insect.get(), flight);
            continue;
        }
        leaving[plants.headers.owner(flight.host)].push_back({record_of(*insect), flight});
        state.die();
    }
    const std::vector<Migrant> arriving = world_.collectives().exchange(std::move(leaving));
    for (const auto& [record, flight] : arriving) {
        const auto model = std::ranges::find(models_.rbegin(), models_.rend(), record.species,
                                             [](const auto& known) { return known->settings.name; });
        if (model == models_.rend())
            throw InvalidInput(fmt::format("insect '{}' is not known to every process", record.species));
        PlantState& host = *plants[flight.host];
        landing.emplace_back(&revive(record, std::shared_ptr(*model), host, some_limb(host, flight.limb)),
                             flight);
    }
    if (!arriving.empty()) {
        std::ranges::stable_sort(insects_, {}, &Insect::id);
        std::ranges::sort(landing, {}, [](const auto& entry) { return entry.first->id(); });
    }

    for (const auto& [insect, flight] : landing) {
        PlantState& host = *plants[flight.host];
        InsectState::of(*insect).place(host, some_limb(host, flight.limb), flight.along, true);
    }
    // Only now is each plant's crowd the same however the world is divided.
    InsectRound round(*this, period);
    for (const auto& entry : landing) {
        Insect& insect = *entry.first;
        InsectState& state = InsectState::of(insect);
        // Draws of their own, which need not have travelled with it.
        constexpr std::uint32_t first_draw_on_landing = 1U << 30U;
        state.draws = first_draw_on_landing;
        round.on_behalf_of(insect, [&] {
            if (insect.is_alive()) round.choose_limb(state, entry.second.limb);
            round.greet(insect);
        });
    }
    for (const auto& entry : landing) InsectState::of(*entry.first).join_colony();
}

}  // namespace meristem::detail

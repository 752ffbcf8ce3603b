#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/state_hash.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>
#include <meristem/framework/detail/systems/insects/swarm.h>
#include <meristem/framework/detail/systems/seeding/seeding_system.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>
#include <meristem/framework/world.h>

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <numeric>

namespace meristem {

using detail::index_of;

// Events go first, so that the others end the tick with what those have done.
World::World(const WorldSettings& settings) : state_(std::make_unique<detail::WorldState>(settings)) {
    detail::SystemList& systems = state_->systems();
    systems.add({"events", std::make_unique<detail::EventQueue>()});
    systems.add({"light", std::make_unique<detail::ShadowGrid>(settings.light)});
    systems.add({detail::Swarm::block_name, std::make_unique<detail::Swarm>(*state_)});
    systems.add({"plants", std::make_unique<detail::SeedingSystem>()});
    systems.add({detail::ExtrusionSystem::block_name, std::make_unique<detail::ExtrusionSystem>()});
}

World::World(World&& other) noexcept = default;
World& World::operator=(World&& other) noexcept = default;
World::~World() = default;

Plant& World::add_plant(const Species& species, const Vec3& position) {
    state_->check_usable();
    if (state_->collectives().is_divided())
        throw InvalidInput("a divided world takes its plants from its scene");
    return state_->add_plant(species, position)->facade();
}

Insect& World::add_insect(const InsectSpecies& species, LimbId limb, double along) {
    detail::PlantState& host = detail::PlantState::of(plant(limb.plant));
    return detail::Swarm::of(*state_).add(detail::InsectModel::of(species), host, host.slot_of(limb), along,
                                          detail::Swarm::of(*state_).next_key(species.name()));
}

WorldSystem& World::add_system(const std::string& name, std::unique_ptr<WorldSystem> system) {
    state_->check_usable();
    if (!system) throw InvalidInput("system '" + name + "' is null");
    detail::SystemList& systems = state_->systems();
    WorldSystem& added = systems.add({name, std::move(system), detail::SystemList::Source::program});
    for (detail::PlantState* plant : state_->plants()) systems.introduce(*plant, systems.entries.back());
    return added;
}

WorldSystem* World::find_system(const std::string& name) const {
    for (const detail::SystemList::Entry& entry : state_->systems().entries) {
        if (entry.name == name && entry.source != detail::SystemList::Source::built_in)
            return entry.system.get();
    }
    return nullptr;
}

std::vector<Part> World::scenery() const {
    std::vector<Part> parts = props();
    for (const detail::SystemList::Entry& entry : state_->systems().entries) entry.system->draw(parts);
    return parts;
}

std::optional<Vec3> World::sun() const {
    for (const detail::SystemList::Entry& entry : state_->systems().entries) {
        if (const auto way = entry.system->sun()) return way;
    }
    return std::nullopt;
}

void World::add_prop(const Part& part) {
    state_->props.push_back(part);
}

const std::vector<Part>& World::props() const {
    return state_->props;
}

std::vector<const Insect*> World::insects() const {
    std::vector<const Insect*> living;
    for (const auto& insect : detail::Swarm::of(*state_).insects()) {
        if (insect->is_alive()) living.push_back(insect.get());
    }
    return living;
}

double World::light_at(const Vec3& point) const {
    return state_->systems().get<detail::ShadowGrid>().light_at(point);
}

void World::tick() {
    state_->tick(settings().until);
}

void World::run_to(Tick last) {
    while (ticks() < last) tick();
}

void World::run_until(double time) {
    if (!std::isfinite(time)) throw InvalidInput("the time to run until must be finite");
    while (this->time() < time) state_->tick(time);
}

void World::abandon_tick_when(std::function<bool()> condition) {
    state_->should_abandon = std::move(condition);
}

void World::watch(const std::string& attribute) {
    state_->watch(attribute);
}

void World::settle() {
    state_->settle();
}

const WorldSettings& World::settings() const {
    return state_->settings();
}

Tick World::ticks() const {
    return state_->clock().tick();
}

double World::time() const {
    return state_->clock().time();
}

std::vector<const Plant*> World::plants() const {
    std::vector<const Plant*> plants;
    const detail::PlantList& list = state_->plants();
    list.headers.for_each_id([&](PlantId id) {
        if (list.headers.owner(id) == state_->collectives().rank()) plants.push_back(&list.facade(id));
    });
    return plants;
}

Plant& World::plant(PlantId id) {
    return state_->plants().facade(std::as_const(*this).plant(id).id());
}

const Plant& World::plant(PlantId id) const {
    if (id >= state_->plants().next_id())
        throw InvalidInput(fmt::format("there is no plant {}", index_of(id)));
    if (state_->plants().headers.owner(id) != state_->collectives().rank())
        throw InvalidInput(fmt::format("another process holds plant {}", index_of(id)));
    return state_->plants().facade(id);
}

const Limb* World::find(LimbId id) const {
    const detail::PlantState* const plant =
        id.plant < state_->plants().next_id() ? state_->plants()[id.plant] : nullptr;
    return plant != nullptr && plant->contains(id) ? plant->limb(id.slot) : nullptr;
}

std::size_t World::limb_count() const {
    return state_->census().totals().limbs;
}

const ChangeSet& World::changes() const {
    return state_->changes();
}

std::vector<LimbId> World::unlisted_births() const {
    std::vector<LimbId> limbs;
    for (const detail::PlantState* plant : state_->active())
        plant->unpublished().born.for_each([&](Slot slot) { limbs.push_back(plant->id_of(slot)); });
    std::ranges::sort(limbs);
    return limbs;
}

void World::in_parallel(std::size_t count, const std::function<void(std::size_t)>& job) const {
    state_->threads().run(count, job);
}

int World::thread_count() const {
    return state_->threads().count();
}

TickCost World::last_tick() const {
    return state_->last_tick();
}

std::vector<RuleTally> World::rule_tallies() const {
    std::vector<RuleTally> tallies;
    std::map<const detail::SpeciesModel*, std::size_t> first_tally;
    const auto original = [](const detail::SpeciesModel& variant) {
        return variant.original ? variant.original.get() : &variant;
    };
    for (const auto& species : state_->plants().headers.all_species()) {
        if (!first_tally.try_emplace(original(*species), tallies.size()).second) continue;
        for (const detail::RuleEntry& rule : species->rules) {
            if (!rule.is_helper) tallies.push_back({species->name, rule.name, 0});
        }
    }
    std::vector<detail::RuleCounts> own(tallies.size());
    for (const detail::PlantState* plant : state_->plants()) {
        std::size_t tally = first_tally.at(original(plant->species()));
        plant->agendas.for_each_id([&](RuleId rule) {
            if (!plant->species().rules[rule].is_helper) own[tally++].add(plant->agendas[rule]);
        });
    }
    detail::RuleCountsByName of_dead = state_->counts_of_dead();
    for (std::size_t i = 0; i < tallies.size(); ++i) {
        if (const auto counts = of_dead.extract({tallies[i].species, tallies[i].name}))
            own[i].add(counts.mapped());
    }
    const auto parts = state_->collectives().each(std::move(own));
    for (std::size_t i = 0; i < tallies.size(); ++i) {
        detail::RuleCounts all;
        for (const auto& part : parts) all.add(part[i]);
        tallies[i].fired = all.fired;
        tallies[i].removed = {all.limbs, static_cast<double>(all.length.value())};
    }
    return tallies;
}

std::uint64_t World::hash() const {
    const std::span<detail::PlantState* const> plants = state_->plants().own();
    state_->sync_members();
    std::vector<std::uint64_t> hashes(plants.size());
    state_->threads().run(plants.size(), [&](std::size_t i) {
        if (plants[i]->tree().size() > 0)
            hashes[i] = detail::combine_keys(index_of(plants[i]->id()), detail::state_hash(*plants[i]));
    });
    // A sum, so that parts of a world can be hashed apart.
    std::uint64_t own = std::accumulate(hashes.begin(), hashes.end(), state_->systems().hash());
    // All that a dead plant leaves is its number.
    const detail::PlantList& list = state_->plants();
    list.headers.for_each_id([&](PlantId id) {
        const bool is_dead = list[id] == nullptr || list[id]->tree().size() == 0;
        if (is_dead && list.headers.owner(id) == state_->collectives().rank())
            own += detail::combine_keys(index_of(id), 1);
    });
    return detail::combine_keys(static_cast<std::uint64_t>(ticks()), std::bit_cast<std::uint64_t>(time())) +
           state_->collectives().sum(own);
}

}  // namespace meristem

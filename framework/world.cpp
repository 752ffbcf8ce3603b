#include <meristem/framework/detail/plant/state_hash.h>
#include <meristem/framework/detail/tick/random.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/world.h>

#include <fmt/core.h>

#include <bit>
#include <cmath>

namespace meristem {

using detail::index_of;

World::World(const WorldSettings& settings) : state_(std::make_unique<detail::WorldState>(settings)) {}
World::World(World&& other) noexcept = default;
World& World::operator=(World&& other) noexcept = default;
World::~World() = default;

Plant& World::add_plant(const Species& species, const Vec3& position) {
    state_->check_usable();
    return state_->add_plant(species, position).facade();
}

Insect& World::add_insect(const InsectSpecies& species, LimbId limb, double along) {
    detail::PlantState& host = detail::PlantState::of(plant(limb.plant));
    return state_->swarm().add(detail::InsectModel::of(species), host, host.slot_of(limb), along,
                               state_->swarm().next_key(species.name()));
}

void World::add_prop(const Part& part) {
    state_->props.push_back(part);
}

const std::vector<Part>& World::props() const {
    return state_->props;
}

std::vector<const Insect*> World::insects() const {
    std::vector<const Insect*> living;
    for (const auto& insect : state_->swarm().insects()) {
        if (insect->is_alive()) living.push_back(insect.get());
    }
    return living;
}

double World::light_at(const Vec3& point) const {
    return state_->shadows().light_at(point);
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
    plants.reserve(state_->plants().size());
    for (const auto& plant : state_->plants()) plants.push_back(&plant->facade());
    return plants;
}

Plant& World::plant(PlantId id) {
    return detail::PlantState::of(std::as_const(*this).plant(id)).facade();
}

const Plant& World::plant(PlantId id) const {
    if (id >= state_->plants().next_id())
        throw InvalidInput(fmt::format("there is no plant {}", index_of(id)));
    return state_->plants()[id]->facade();
}

const Limb* World::find(LimbId id) const {
    return id.plant < state_->plants().next_id() ? plant(id.plant).find(id) : nullptr;
}

std::size_t World::limb_count() const {
    return state_->census().totals().limbs;
}

const ChangeSet& World::changes() const {
    return state_->changes();
}

TickCost World::last_tick() const {
    return state_->last_tick();
}

std::vector<RuleTally> World::rule_tallies() const {
    std::vector<RuleTally> tallies;
    std::map<const detail::SpeciesModel*, std::size_t> first_tally;
    for (const auto& plant : state_->plants()) {
        const detail::SpeciesModel& species = plant->species();
        const auto [entry, is_new] =
            first_tally.try_emplace(species.original ? species.original.get() : &species, tallies.size());
        if (is_new) {
            for (const detail::RuleEntry& rule : species.rules) {
                if (!rule.is_helper) tallies.push_back({species.name, rule.name, 0});
            }
        }
        std::size_t tally = entry->second;
        species.rules.for_each_id([&](detail::RuleId rule) {
            if (species.rules[rule].is_helper) return;
            tallies[tally].fired += plant->agendas[rule].fired;
            tallies[tally++].removed += plant->agendas[rule].removed;
        });
    }
    return tallies;
}

std::uint64_t World::hash() const {
    const auto& plants = state_->plants();
    for (const auto& plant : plants) plant->sync_members();
    detail::IdVector<PlantId, std::uint64_t> hashes(plants.size());
    state_->threads().run(plants.size(), [&](std::size_t i, detail::Workspace& /*workspace*/) {
        const auto id = static_cast<PlantId>(i);
        hashes[id] = detail::combine_keys(i, detail::state_hash(*plants[id]));
    });
    // A sum, so that parts of a world can be hashed apart.
    std::uint64_t hash =
        detail::combine_keys(static_cast<std::uint64_t>(ticks()), std::bit_cast<std::uint64_t>(time()));
    for (const std::uint64_t part : hashes) hash += part;
    return hash + state_->swarm().hash();
}

}  // namespace meristem

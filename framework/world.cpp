#include <meristem/framework/detail/plant/state_hash.h>
#include <meristem/framework/detail/team/exact_sum.h>
#include <meristem/framework/detail/tick/random.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/world.h>

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <numeric>

namespace meristem {

using detail::index_of;

namespace {

struct RuleCounts {
    std::uint64_t fired = 0;
    std::size_t limbs = 0;
    detail::ExactSum length;

    template <class Archive>
    void fields(Archive& archive) {
        archive(fired, limbs, length);
    }
};

}  // namespace

World::World(const WorldSettings& settings) : state_(std::make_unique<detail::WorldState>(settings)) {}
World::World(World&& other) noexcept = default;
World& World::operator=(World&& other) noexcept = default;
World::~World() = default;

Plant& World::add_plant(const Species& species, const Vec3& position) {
    state_->check_usable();
    if (state_->crew().is_divided()) throw InvalidInput("a divided world takes its plants from its scene");
    return state_->add_plant(species, position)->facade();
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
    plants.reserve(state_->plants().own().size());
    for (const auto& plant : state_->plants()) plants.push_back(&plant->facade());
    return plants;
}

Plant& World::plant(PlantId id) {
    return detail::PlantState::of(std::as_const(*this).plant(id)).facade();
}

const Plant& World::plant(PlantId id) const {
    if (id >= state_->plants().next_id())
        throw InvalidInput(fmt::format("there is no plant {}", index_of(id)));
    if (state_->plants()[id] == nullptr)
        throw InvalidInput(fmt::format("another process holds plant {}", index_of(id)));
    return state_->plants()[id]->facade();
}

const Limb* World::find(LimbId id) const {
    return id.plant < state_->plants().next_id() && state_->plants()[id.plant] != nullptr
               ? plant(id.plant).find(id)
               : nullptr;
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
    const auto original = [](const detail::SpeciesModel& species) {
        return species.original ? species.original.get() : &species;
    };
    for (const detail::Listing& listing : state_->plants().listings) {
        if (!first_tally.try_emplace(original(*listing.species), tallies.size()).second) continue;
        for (const detail::RuleEntry& rule : listing.species->rules) {
            if (!rule.is_helper) tallies.push_back({listing.species->name, rule.name, 0});
        }
    }
    std::vector<RuleCounts> own(tallies.size());
    for (const detail::PlantState* plant : state_->plants()) {
        std::size_t tally = first_tally.at(original(plant->species()));
        plant->agendas.for_each_id([&](detail::RuleId rule) {
            if (plant->species().rules[rule].is_helper) return;
            own[tally].fired += plant->agendas[rule].fired;
            own[tally].limbs += plant->agendas[rule].removed.limbs;
            own[tally++].length.add(plant->agendas[rule].removed.length);
        });
    }
    const std::vector<RuleCounts> all = state_->crew().pool(std::move(own));
    std::vector<detail::ExactSum> lengths(tallies.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
        RuleTally& tally = tallies[i % tallies.size()];
        tally.fired += all[i].fired;
        tally.removed.limbs += all[i].limbs;
        lengths[i % tallies.size()].add(all[i].length);
        tally.removed.length = static_cast<double>(lengths[i % tallies.size()].value());
    }
    return tallies;
}

std::uint64_t World::hash() const {
    const std::span<detail::PlantState* const> plants = state_->plants().own();
    for (detail::PlantState* plant : plants) plant->sync_members();
    std::vector<std::uint64_t> hashes(plants.size());
    state_->threads().run(plants.size(), [&](std::size_t i, detail::Workspace& /*workspace*/) {
        hashes[i] = detail::combine_keys(index_of(plants[i]->id()), detail::state_hash(*plants[i]));
    });
    // A sum, so that parts of a world can be hashed apart.
    const std::uint64_t own = std::accumulate(hashes.begin(), hashes.end(), state_->swarm().hash());
    return detail::combine_keys(static_cast<std::uint64_t>(ticks()), std::bit_cast<std::uint64_t>(time())) +
           state_->crew().sum(own);
}

}  // namespace meristem

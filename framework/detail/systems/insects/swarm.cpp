#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace meristem::detail {
namespace {

std::vector<PlantId> hosts_among(std::vector<PlantId> plants, const InsectModel& model,
                                 const PlantHeaders& headers) {
    std::erase_if(plants, [&](PlantId id) { return !model.lives_on(*headers.species(id)); });
    return plants;
}

template <class T>
const T& pick(const std::vector<T>& items, double fraction) {
    return items[static_cast<std::size_t>(fraction * static_cast<double>(items.size()))];
}

}  // namespace

Swarm& Swarm::of(WorldState& world) {
    return world.systems().get<Swarm>();
}

Insect& Swarm::add(const std::shared_ptr<const InsectModel>& model, PlantState& plant, Slot slot,
                   double along, std::uint64_t key) {
    const InsectSettings& settings = model->settings;
    if (!model->lives_on(plant.species()))
        throw InvalidInput(
            fmt::format("'{}' is not among the hosts of '{}'", plant.species().name, settings.name));
    check_share(along, "an insect's place along its limb must be from 0 to 1");
    check_budget(insects_.size() + 1);
    if (std::ranges::find(models_, model) == models_.end()) models_.push_back(model);
    std::ignore = behaviour(*model, plant.species());

    Insect& insect = *insects_.emplace_back(model->insect_class.create());
    InsectState& state = InsectState::of(insect);
    state.model = model;
    state.clock = &world_.clock();
    state.id = last_id_ = static_cast<InsectId>(index_of(last_id_) + 1);
    state.random_key = key;
    state.birth_tick = world_.clock().position();
    state.own_traits.resize(model->traits.size() - model->insect_class.attributes.size());
    for (const auto& [name, value] : settings.attributes) state.trait(model->trait(name)) = value;
    state.place(plant, slot, along, true);
    return insect;
}

void Swarm::check_budget(std::size_t count) const {
    if (count > world_.settings().max_insects) {
        throw InvalidInput(fmt::format(
            "the world would exceed its budget of {} insects; if that is meant, raise max_insects",
            world_.settings().max_insects));
    }
}

void Swarm::add_elsewhere(const std::shared_ptr<const InsectModel>& model) {
    if (std::ranges::find(models_, model) == models_.end()) models_.push_back(model);
    last_id_ = static_cast<InsectId>(index_of(last_id_) + 1);
}

std::uint64_t Swarm::next_key(const std::string& species) const {
    return combine_keys(combine_keys(world_.settings().seed, key_of(species + " added")), index_of(last_id_));
}

const CompiledBehaviour& Swarm::behaviour(const InsectModel& model, const SpeciesModel& plant) {
    return behaviours_.try_emplace({&model, &plant}, model, plant).first->second;
}

double Swarm::evaluate(const Program& formula, InsectState& insect, std::optional<Slot> limb) {
    values_ = {insect.insect->age(), insect.fed,
               static_cast<double>(insect.on_plant->on(insect.slot).size() - 1), insect.along};
    insect.model->traits.for_each_id([&](TraitId trait) { values_.push_back(insect.trait(trait)); });
    live_.clear();
    for (const double& value : values_)
        live_.push_back({static_cast<AttributeId>(live_.size()), {&value, 1}});
    const Slot slot = limb.value_or(insect.slot);
    const Frame frame{insect.plant, &world_.clock(), insect.random_key, {}};
    const double value = formula.evaluate(frame, {.slots = std::span(&slot, 1), .live = live_}, registers_);
    if (!std::isfinite(value))
        throw InvalidInput("a formula is not finite on " + insect.plant->describe(slot));
    return value;
}

// Serial 0 is no limb's, which keeps these apart from the draws of formulas.
double Swarm::next_uniform(InsectState& insect) const {
    return uniform({.key = insect.random_key, .tick = world_.clock().tick(), .copy = insect.draws++});
}

const std::vector<PlantId>& Swarm::all_hosts(const InsectModel& model) const {
    if (std::exchange(hosts_version_, world_.finder().version()) != world_.finder().version())
        all_hosts_.clear();
    const auto [entry, is_new] = all_hosts_.try_emplace(&model);
    if (is_new) entry->second = hosts_among(world_.finder().living(), model, world_.plants().headers);
    return entry->second;
}

std::optional<PlantId> Swarm::pick_host(const InsectModel& model, PlantId from, double range,
                                        const std::function<std::size_t(std::size_t)>& pick) const {
    const PlantHeaders& headers = world_.plants().headers;
    const Vec3 foot = headers.foot(from);
    const bool reaches_all = world_.finder().are_all_within(foot, range);
    std::vector<PlantId> near;
    if (!reaches_all) near = hosts_among(world_.finder().within(foot, range), model, headers);
    const std::vector<PlantId>& hosts = reaches_all ? all_hosts(model) : near;
    const std::size_t own = std::ranges::binary_search(hosts, from) ? 1 : 0;
    if (hosts.size() == own) return std::nullopt;
    const std::size_t place = pick(hosts.size() - own);
    return hosts[hosts[place] < from ? place : place + own];
}

// A slot without a limb is drawn again: taking the next would heap insects on the limb after a gap.
Slot Swarm::some_limb(const PlantState& plant, double fraction) {
    Draw again{.key = std::bit_cast<std::uint64_t>(fraction)};
    while (true) {
        const auto slot = static_cast<Slot>(fraction * static_cast<double>(plant.tree().slot_count()));
        if (plant.tree().alive(slot)) return slot;
        ++again.copy;
        fraction = uniform(again);
    }
}

void Swarm::schedule(Release release) {
    models_.push_back(release.model);
    for (const PlantId host : all_hosts(*release.model))
        std::ignore = behaviour(*release.model, *world_.plants().headers.species(host));
    if (!is_ready(release)) return void(releases_.emplace_back(std::move(release)));
    let_loose(release, releases_.size());
    releases_.emplace_back();
}

// One that has nowhere to go waits for the plants that are still to come.
bool Swarm::is_ready(const Release& release) const {
    const bool lacks_plant = release.plant && *release.plant >= world_.plants().next_id();
    const bool is_due = release.time <= world_.clock().time();
    if (world_.schedule().has_bookings()) return is_due && !lacks_plant && !all_hosts(*release.model).empty();
    if (lacks_plant)
        throw InvalidInput(release.where,
                           fmt::format("there is no plant {}; they count from 0", index_of(*release.plant)));
    return is_due;
}

void Swarm::let_loose(const Release& release, std::size_t number) {
    std::vector<PlantId> hosts = release.plant ? std::vector{*release.plant} : all_hosts(*release.model);
    std::erase_if(hosts, [this](PlantId host) { return !world_.plants().headers.is_living(host); });
    const std::uint64_t batch =
        combine_keys(combine_keys(world_.settings().seed, key_of(release.model->settings.name)), number);
    for (std::size_t i = 0; i < release.count && !hosts.empty(); ++i) {
        const std::uint64_t key = combine_keys(batch, i);
        const auto fraction = [key](std::uint32_t which) {
            return uniform({.key = key, .number = which + 1});
        };
        if (world_.plants()[pick(hosts, fraction(0))] == nullptr) {
            add_elsewhere(release.model);
            continue;
        }
        PlantState& host = *world_.plants()[pick(hosts, fraction(0))];
        const Slot slot = release.at_foot ? host.facade().root()->id().slot : some_limb(host, fraction(1));
        at_place(release.where,
                 [&] { add(release.model, host, slot, release.at_foot ? 0 : fraction(2), key); });
    }
}

void Swarm::take_turn(Insect& insect) {
    InsectState& state = InsectState::of(insect);
    state.draws = 0;
    ++world_.systems().visited;
    const LimbId before = insect.limb().id();
    InsectContext context(*this, insect);
    insect.act(context);
    if (insect.is_alive() && insect.limb().id() != before) greet(insect);
    state.model->traits.for_each_id([&](TraitId trait) {
        if (!std::isfinite(state.trait(trait)))
            throw InvalidInput(state.model->traits[trait] + " must be a finite number");
    });
}

void Swarm::greet(Insect& insect) {
    if (typeid(insect) == typeid(Insect) || !insect.is_alive()) return;
    InsectContext context(*this, insect);
    for (Insect* other : context.neighbours()) {
        if (insect.is_alive() && other->is_alive()) insect.meet(*other, context);
    }
}

void Swarm::in_turn_of(Insect& insect, const std::function<void()>& action) const {
    try {
        action();
    } catch (const InvalidInput& error) {
        throw GrowthError(InsectState::of(insect).model->where,
                          fmt::format("insect '{}' in tick {}: {}", insect.species(), world_.clock().tick(),
                                      error.cause()));
    }
}

// Within their turns, insects on different plants cannot meet, so processes need not wait for one another.
void Swarm::take_turns() {
    if (last_id_ != InsectId{}) {
        const InsectId last_before = last_id_;
        const std::size_t born_before = insects_.size();
        std::vector<InsectId> parents;
        for (std::size_t i = 0; i < born_before; ++i) {
            Insect& insect = *insects_[i];
            if (insect.is_alive()) in_turn_of(insect, [&] { take_turn(insect); });
            parents.resize(insects_.size() - born_before, insect.id());
        }
        check_budget(world_.collectives().sum(insects_.size()));
        number_newborn(last_before, std::move(parents));
        world_.sync_deaths_and_counts();
        land();
        world_.sync_deaths_and_counts();
    }
    for (std::size_t number = 0; number < releases_.size(); ++number) {
        std::optional<Release>& release = releases_[number];
        if (release && is_ready(*release)) let_loose(*std::exchange(release, std::nullopt), number);
    }
}

void Swarm::run(Phase phase, WorldView& /*world*/) {
    if (phase == Phase::before_rules) take_turns();
    if (phase == Phase::end_of_tick)
        std::erase_if(insects_, [](const std::unique_ptr<Insect>& insect) { return !insect->is_alive(); });
}

std::uint64_t Swarm::hash(WorldView& /*world*/) {
    std::uint64_t sum = 0;
    for (const auto& insect : insects_) {
        if (!insect->is_alive()) continue;
        InsectState& state = InsectState::of(*insect);
        const LimbId limb = insect->limb().id();
        std::uint64_t hash = key_of(insect->species());
        for (const std::size_t whole : {index_of(state.id), index_of(limb.plant), index_of(limb.serial),
                                        state.next_child, std::size_t{state.climbing ? 1U : 0U}}) {
            hash = combine_keys(hash, whole);
        }
        const auto include = [&hash](double value) {
            hash = combine_keys(hash, std::bit_cast<std::uint64_t>(value + 0.0));
        };
        for (const double value : {state.birth_tick, state.fed, state.along, state.busy}) include(value);
        state.model->traits.for_each_id([&](TraitId trait) { include(state.trait(trait)); });
        sum += hash;
    }
    return sum;
}

}  // namespace meristem::detail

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
    note_model(model);
    const CompiledBehaviour& compiled = behaviour(*model, plant.species());
    Insect& insect = *insects_.emplace_back(make(model, key, 0));
    InsectState& state = InsectState::of(insect);
    last_id_ = state.id;
    state.behaviour = &compiled;
    state.place(plant, slot, along, true);
    return insect;
}

std::unique_ptr<Insect> Swarm::make(const std::shared_ptr<const InsectModel>& model, std::uint64_t key,
                                    std::size_t earlier) const {
    check_budget(insects_.size() + earlier + 1);
    std::unique_ptr<Insect> insect = model->insect_class.create();
    InsectState& state = InsectState::of(*insect);
    state.model = model;
    state.clock = &world_.clock();
    state.id = static_cast<InsectId>(index_of(last_id_) + earlier + 1);
    state.random_key = key;
    state.birth_tick = world_.clock().position();
    state.own_traits.resize(model->traits.size() - model->insect_class.attributes.size());
    for (const auto& [name, value] : model->settings.attributes) state.trait(model->trait(name)) = value;
    if (model->settings.is_colony) state.members = {state.whole};
    return insect;
}

void Swarm::count_in_nursery() {
    check_budget(++in_nurseries_ / 2);
}

void Swarm::note_model(const std::shared_ptr<const InsectModel>& model) {
    if (std::ranges::find(models_, model) == models_.end()) models_.push_back(model);
}

void Swarm::check_budget(std::size_t count) const {
    if (count > world_.settings().max_insects) {
        throw InvalidInput(fmt::format(
            "the world would exceed its budget of {} insects; if that is meant, raise max_insects",
            world_.settings().max_insects));
    }
}

void Swarm::add_elsewhere(const std::shared_ptr<const InsectModel>& model) {
    note_model(model);
    last_id_ = static_cast<InsectId>(index_of(last_id_) + 1);
}

std::uint64_t Swarm::next_key(const std::string& species) const {
    return combine_keys(combine_keys(world_.settings().seed, key_of(species + " added")), index_of(last_id_));
}

const CompiledBehaviour& Swarm::behaviour(const InsectModel& model, const SpeciesModel& plant) {
    const std::scoped_lock lock(caches_);
    return behaviours_.try_emplace({&model, &plant}, model, plant).first->second;
}

Calendar::Unit Swarm::world_unit() const {
    const std::optional<Calendar>& calendar = world_.settings().calendar;
    return calendar ? calendar->unit() : Calendar::Unit::day;
}

double Swarm::step_of(const InsectModel& model) const {
    const InsectSettings& settings = model.settings;
    return settings.step ? *settings.step
                         : days_in(Calendar::Unit::hour) / days_in(settings.unit.value_or(world_unit()));
}

const std::vector<PlantId>& Swarm::all_hosts(const InsectModel& model) {
    if (std::exchange(hosts_version_, world_.finder().version()) != world_.finder().version())
        all_hosts_.clear();
    const auto [entry, is_new] = all_hosts_.try_emplace(&model);
    if (is_new) entry->second = hosts_among(world_.finder().living(), model, world_.plants().headers);
    return entry->second;
}

std::optional<PlantId> Swarm::pick_host(const InsectModel& model, PlantId from, double range,
                                        bool may_be_same,
                                        const std::function<std::size_t(std::size_t)>& pick) {
    const std::scoped_lock lock(caches_);
    has_flyers_ = true;
    const PlantHeaders& headers = world_.plants().headers;
    const Vec3 foot = headers.foot(from);
    const bool reaches_all = world_.finder().are_all_within(foot, range);
    std::vector<PlantId> near;
    if (!reaches_all) near = hosts_among(world_.finder().within(foot, range), model, headers);
    const std::vector<PlantId>& hosts = reaches_all ? all_hosts(model) : near;
    const std::size_t own = !may_be_same && std::ranges::binary_search(hosts, from) ? 1 : 0;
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
        for (const double value : {state.birth_tick, state.whole.fed, state.along, state.busy})
            include(value);
        state.model->traits.for_each_id([&](TraitId trait) { include(state.trait(trait)); });
        for (const Cohort& cohort : state.model->has_life_cycle ? state.cohorts() : std::span<Cohort>()) {
            hash = combine_keys(hash, key_of(state.model->stages[cohort.stage]));
            for (const double value :
                 {cohort.count, cohort.age, cohort.stage_age, cohort.development, cohort.fed, cohort.hunger})
                include(value);
        }
        sum += hash;
    }
    return sum;
}

}  // namespace meristem::detail

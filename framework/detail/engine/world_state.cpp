#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/ordered_pass.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/extrusion/recorder.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

int checked_threads(int threads) {
    if (threads < 0) throw InvalidInput(fmt::format("threads must not be negative, but is {}", threads));
    return threads;
}

void bear_start(PlantState& plant, Workspace& workspace) {
    const SpeciesModel& species = plant.species();
    Agenda unused;
    const Frame frame{
        &plant, &plant.clock(), combine_keys(plant.random_key(), key_of(" start")), {}, Tick{0}};
    PassState pass{plant, unused, workspace.edits, workspace, frame, std::span(&ground, 1)};
    const auto blame_start = [&](const InvalidInput& error) {
        return fmt::format("the start of '{}': {}", species.name, error.cause());
    };
    try {
        species.start(pass);
        commit(plant, workspace.edits, workspace);
    } catch (const Census::OverBudget& error) {
        throw Census::NoRoomToPlant(species.start_where, blame_start(error));
    } catch (const InvalidInput& error) {
        throw InvalidInput(species.start_where, blame_start(error));
    }
    run_at_planting(plant, workspace);
}

}  // namespace

WorldState::WorldState(const WorldSettings& settings)
    : settings_(settings),
      clock_(settings.dt),
      census_(settings.max_limbs),
      threads_(checked_threads(settings.threads)),
      collectives_(settings.team),
      division_(collectives_.size()),
      shadows_(settings.light) {}

WorldState::~WorldState() = default;

PlantState* WorldState::add_plant(PlantOrigin origin) {
    const std::shared_ptr<const SpeciesModel> model = origin.species;
    if (!model->start) throw InvalidInput(fmt::format("species '{}' has no start", model->name));
    if (!std::isfinite(origin.foot.tip.x + origin.foot.tip.y + origin.foot.tip.z))
        throw InvalidInput("a plant's position must be finite");
    origin.id = plants_.next_id();
    const PlantHeader header{model, origin.foot.tip, division_.owner_of(origin.foot.tip)};
    if (header.owner != collectives_.rank()) return admit(header, nullptr);
    auto plant = std::make_unique<PlantState>(*this, std::move(origin));
    plant->turn.active = true;
    census_.start_count();
    Workspace& own = workspace();
    own.edits.clear();
    try {
        bear_start(*plant, own);
    } catch (...) {
        census_.count_removals(plant->tree().size(), plant->tree().size() > 0);
        throw;
    }
    return admit(header, std::move(plant));
}

PlantState* WorldState::add_plant(const Species& species, const Vec3& position) {
    PlantState* const plant = add_plant({.species = SpeciesModel::of(species),
                                         .foot = {position, {}},
                                         .random_key = nursery_.next_key(species.name())});
    nursery_.count_planted(species.name());
    return plant;
}

void WorldState::plant_fragment(PlantId parent, std::size_t number, const Vec3& foot) {
    const PlantHeader header{plants_.headers[parent].species, foot, plants_.headers[parent].owner};
    std::unique_ptr<PlantState> plant;
    if (PlantState* source = plants_[parent]) {
        Fragment& fragment = source->fragments[number];
        plant = std::make_unique<PlantState>(*this, PlantOrigin{plants_.next_id(),
                                                                header.species,
                                                                {fragment.foot, fragment.orientation},
                                                                fragment.random_key,
                                                                source->parameters()});
        plant->turn.active = true;
        plant->variables = source->variables;
        take_root(fragment, *plant);
    }
    admit(header, std::move(plant));
}

void WorldState::check_divisible(const SpeciesModel& species) const {
    if (!collectives_.is_divided() || species.ordered_rules.empty()) return;
    const RuleEntry& rule = species.rules[species.ordered_rules.front()];
    throw InvalidInput(
        rule.where,
        fmt::format(
            "rule '{}' reads a running total of the world, so the scene cannot be divided among processes; "
            "run it on one, where threads still help",
            rule.name));
}

void WorldState::note_species(const SpeciesModel& species) {
    check_divisible(species);
    flows_ = flows_ || std::ranges::any_of(species.rules,
                                           [](const RuleEntry& rule) { return rule.dependencies.flows; });
}

void WorldState::note_rules(PlantState& plant) {
    const SpeciesModel& model = plant.species();
    stages_.resize(std::max(stages_.size(), model.ordered_rules.size()));
    for (std::size_t i = 0; i < model.ordered_rules.size(); ++i) stages_[i].plants.push_back(&plant);
}

PlantState* WorldState::admit(PlantHeader header, std::unique_ptr<PlantState> plant) {
    note_species(*header.species);
    PlantState* const own = plant.get();
    if (own != nullptr) {
        own->settle(workspace().scratch);
        note_rules(*own);
        active_.push_back(own);
    }
    if (header.is_living) nursery_.note(plants_.next_id(), header.foot);
    plants_.add(std::move(header), std::move(plant));
    return own;
}

void WorldState::count_work() {
    last_tick_ = {};
    for (const PlantState* plant : active_) {
        last_tick_.visited += plant->turn.visited;
        last_tick_.moved += plant->turn.moved;
    }
    if (collectives_.is_divided())
        last_tick_ = {collectives_.sum(last_tick_.visited), collectives_.sum(last_tick_.moved)};
}

void WorldState::enlist(PlantState& plant) {
    alarms_.erase({plant.turn.alarm, plant.id()});
    plant.turn = {.active = true};
    active_.push_back(&plant);
}

// All plants' changes go in before any light is read, so their order cannot matter.
void WorldState::update_light() {
    std::vector<PlantState*> changed;
    for (PlantState* plant : active_) {
        if (plant->species().light_roles.empty()) continue;
        plant->settle(workspace().scratch);
        if (!plant->light_dirty.empty()) changed.push_back(plant);
    }
    if (!changed.empty() || collectives_.is_divided()) shadows_.update(changed, *this);
    sync_deaths_and_counts();
}

// Only an active plant can have lent a limb.
void WorldState::sync_members() {
    for (PlantState* plant : active_) plant->sync_lent_members();
}

void WorldState::check_usable() const {
    if (mid_tick_) throw std::logic_error("the world is in the middle of a tick, or one has failed");
}

void WorldState::sort_active() {
    if (!std::ranges::is_sorted(active_, {}, &PlantState::id))
        std::ranges::sort(active_, {}, &PlantState::id);
}

void WorldState::tick(std::optional<double> limit) {
    check_usable();
    // Before anything moves, so that a bad value written between ticks can still be put right.
    sync_members();
    mid_tick_ = true;
    clock_.advance(flows_ ? limit : std::nullopt);
    if (!clock_.is_regular()) {
        for (const auto& plant : plants_) activate(*plant);
    }
    update_light();
    swarm_.tick();
    census_.start_count();
    while (!alarms_.empty() && alarms_.begin()->first <= clock_.tick())
        enlist(*plants_[alarms_.begin()->second]);
    sort_active();
    run_rules();
    sync_deaths_and_counts();
    // One process with plants that grew is enough to say so.
    if (census_.is_over_budget() &&
        std::ranges::any_of(active_, [](const PlantState* plant) { return plant->turn.births > 0; }))
        throw blame_for_budget(census_.refusal(0), active_);
    nursery_.germinate(active_);
    nursery_.keep_appointments();
    update_light();
    event_queue_.catch_up(*this);
    sort_active();
    swarm_.forget_dead();
    if (extrusion) extrusion->record(*this, active_);
    count_work();
    publish();
    free_dead_plants();
    dismiss_idle_plants();
    mid_tick_ = false;
}

void WorldState::run_rules() {
    threads_.run(active_.size(), [this](std::size_t i, Workspace& own) {
        begin_turn(*active_[i], own);
        continue_turn(*active_[i], own);
    });
    for (std::size_t stage = 0; stage < stages_.size(); ++stage) run_stage(stage);
}

void WorldState::run_stage(std::size_t number) {
    Stage& stage = stages_[number];
    const WorldTotals totals = census_.totals();
    Workspace& own = workspace();
    const auto rule_of = [number](const PlantState& plant) { return plant.species().ordered_rules[number]; };

    OrderedPass pass(*this);
    std::vector<PlantState*> members;
    for (PlantState* plant : active_) {
        if (number >= plant->species().ordered_rules.size()) continue;
        members.push_back(plant);
        review_sleepers(*plant, rule_of(*plant), totals, own);
        pass.add(*plant, rule_of(*plant), own);
    }
    // Any limb that is tried may change the totals, and with them the fate of those that wait.
    if (!pass.empty() || stage.totals != totals) {
        for (PlantState* plant : stage.plants) {
            Agenda& agenda = plant->agendas[rule_of(*plant)];
            if (agenda.waiting.empty()) continue;
            if (!plant->turn.active) {
                enlist(*plant);
                begin_turn(*plant, own);
                members.push_back(plant);
            }
            agenda.awake.insert(agenda.waiting);
            agenda.waiting.clear();
            pass.add(*plant, rule_of(*plant), own);
        }
        sort_active();
        std::ranges::sort(members, {}, &PlantState::id);
    }
    const bool totals_moved = pass.run(own);
    stage.totals = totals_moved ? std::nullopt : std::optional(totals);

    threads_.run(members.size(), [&](std::size_t i, Workspace& workspace) {
        members[i]->turn.next_rule = static_cast<RuleId>(index_of(rule_of(*members[i])) + 1);
        continue_turn(*members[i], workspace);
    });
}

void WorldState::settle() {
    check_usable();
    sync_members();
    for (PlantState* plant : active_) plant->settle(workspace().scratch);
    update_light();
    sort_active();
    publish();
}

void WorldState::publish() {
    changes_.clear();
    for (PlantState* plant : active_) {
        plant->publish();
        if (!plant->published().empty()) changes_.emplace_back(*plant);
    }
}

void WorldState::dismiss_idle_plants() {
    if (!settings_.sleep) return;
    std::erase_if(active_, [this](PlantState* plant) {
        const Tick due = next_turn(*plant);
        if (due <= clock_.tick() + 1) return false;
        plant->turn = {.alarm = due};
        if (due != never) alarms_.emplace(due, plant->id());
        return true;
    });
}

}  // namespace meristem::detail

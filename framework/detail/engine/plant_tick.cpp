#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/waking.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

bool sleeps(const PlantState& plant, RuleId rule) {
    return plant.world().settings().sleep && plant.species().rules[rule].dependencies.sleeps();
}

// Empties `limbs` into `slots`, keeping those that the rule may visit.
void take_covered(const PlantState& plant, RuleId rule, SlotSet& limbs, std::vector<Slot>& slots) {
    plant.list_covered(rule, limbs, slots);
    limbs.clear();
}

void run_pass(PlantState& plant, RuleId rule, Workspace& workspace) {
    review_sleepers(plant, rule, std::nullopt, workspace);
    take_awake(plant, rule, workspace);
    if (workspace.tried.empty() && workspace.departed.empty()) return;
    plant.world().check_abandoned();
    workspace.edits.clear();
    PassState pass{
        plant,          plant.agendas[rule], workspace.edits, workspace, frame_for(plant, rule, std::nullopt),
        workspace.tried};
    run_rule(pass, rule);
    commit_rule(plant, rule, workspace.edits, workspace);
}

void run_preludes(PlantState& plant, RuleId rule, Workspace& workspace) {
    for (const RuleId prelude : plant.species().rules[rule].preludes) run_pass(plant, prelude, workspace);
}

}  // namespace

GrowthError rule_error(const RuleEntry& rule, Tick tick, const std::string& cause) {
    return {rule.where, fmt::format("rule '{}' in tick {}: {}", rule.name, tick, cause)};
}

GrowthError rule_error(const PlantState& plant, RuleId rule, const std::string& cause) {
    return rule_error(plant.species().rules[rule], plant.clock().tick(), cause);
}

std::optional<RuleId> rule_to_credit(const PlantState& plant, RuleId rule) {
    const RuleEntry& entry = plant.species().rules[rule];
    if (!plant.world().keeps_traces || entry.dependencies.credits_others || entry.is_helper)
        return std::nullopt;
    return rule;
}

void run_at_planting(PlantState& plant, Workspace& workspace) {
    const Clock& own = plant.clock();
    const Clock no_time = own.between(own.position(), own.position());
    plant.use_clock(no_time);
    plant.species().rules.for_each_id([&](RuleId rule) {
        if (!plant.species().rules[rule].dependencies.runs_at_planting) return;
        run_preludes(plant, rule, workspace);
        run_pass(plant, rule, workspace);
    });
    plant.use_clock(own);
}

void begin_turn(PlantState& plant, Workspace& workspace) {
    plant.turn = {.active = true};
    for (Agenda& agenda : plant.agendas) agenda.births = 0;
    plant.end_loans();
    plant.settle(workspace.scratch);
    plant.tree().recycle();
}

void continue_turn(PlantState& plant, Workspace& workspace) {
    const auto& rules = plant.species().rules;
    for (RuleId& rule = plant.turn.next_rule; rule < rules.next_id();
         rule = static_cast<RuleId>(index_of(rule) + 1)) {
        if (rules[rule].is_prelude) continue;
        const Profiler::Timer timer = time_rule(plant, rule);
        run_preludes(plant, rule, workspace);
        if (rules[rule].dependencies.world_totals) return;
        run_pass(plant, rule, workspace);
    }
    Profiler* const profiler = plant.world().tick_profiler();
    const Profiler::Timer timer(profiler != nullptr ? &profiler->poses : nullptr, &plant.turn.moved);
    plant.settle(workspace.scratch);
}

Tick next_turn(const PlantState& plant) {
    // Slots decide the order of births, so when they come free must not depend on sleep.
    if (plant.tree().has_slots_to_recycle() || plant.systems.has_unseen_changes()) return 0;
    // A system may have moved limbs after the plant's turn.
    if (!plant.poses().is_current()) return 0;
    Tick due = never;
    plant.agendas.for_each_id([&](RuleId rule) {
        const Agenda& agenda = plant.agendas[rule];
        const auto has_limbs = [&](KindId kind) { return !plant.limbs_of(kind).empty(); };
        const RuleEntry& entry = plant.species().rules[rule];
        const bool busy = !agenda.awake.empty() || !agenda.needs_forecast.empty() ||
                          (!sleeps(plant, rule) &&
                           (entry.dependencies.is_for_plant ? plant.tree().size() > 0
                                                            : std::ranges::any_of(entry.kinds, has_limbs)));
        due = std::min(due, busy ? 0 : agenda.next_alarm());
    });
    return due;
}

void review_sleepers(PlantState& plant, RuleId rule, std::optional<WorldTotals> totals,
                     Workspace& workspace) {
    Agenda& agenda = plant.agendas[rule];
    const Tick now = plant.world().clock().tick();
    agenda.ring_alarms(now, plant.tree().slot_count());
    if (agenda.needs_forecast.empty()) return;
    const Forecast* const forecast = plant.species().rules[rule].dependencies.forecast.get();
    // A rule without one has set its own alarms.
    if (forecast == nullptr) {
        agenda.awake.insert(agenda.needs_forecast);
        return agenda.needs_forecast.clear();
    }
    agenda.needs_forecast.erase(agenda.awake);
    std::vector<Slot>& slots = workspace.tried;
    take_covered(plant, rule, agenda.needs_forecast, slots);
    if (slots.empty()) return;

    forecast->find_due(frame_for(plant, rule, totals), slots, workspace);
    for (std::size_t first = 0, end = 0; first < slots.size(); first = end) {
        const Tick due = workspace.due[first];
        while (end < slots.size() && workspace.due[end] == due) ++end;
        const auto alike = std::span(slots).subspan(first, end - first);
        if (due <= now) {
            agenda.awake.insert(alike);
        } else if (due != never) {
            agenda.set_alarm(due, alike);
        }
    }
    if (!totals) return;
    const std::vector<Tick> due_as_things_stand = workspace.due;
    forecast->find_due(frame_for(plant, rule, std::nullopt), slots, workspace);
    for (std::size_t i = 0; i < slots.size(); ++i) {
        if (workspace.due[i] < due_as_things_stand[i]) agenda.waiting.insert(slots[i]);
    }
}

void take_awake(PlantState& plant, RuleId rule, Workspace& workspace) {
    Agenda& agenda = plant.agendas[rule];
    const RuleEntry& entry = plant.species().rules[rule];
    const bool may_sleep = sleeps(plant, rule);
    if (entry.dependencies.visits_newborn) agenda.awake.insert(plant.newborn());
    if (!may_sleep || !plant.clock().is_regular()) wake_all(plant, rule);
    workspace.departed.clear();
    if (entry.dependencies.hears_departures) {
        agenda.awake.for_each([&](Slot slot) {
            if (slot != ground && (!plant.is_covered(rule, slot) || plant.newborn().contains(slot)))
                workspace.departed.push_back(slot);
        });
    }
    plant.list_covered(rule, agenda.awake, workspace.tried);
    // Those that the rule does not cover drop out when the forecast is made.
    if (may_sleep && entry.dependencies.forecast && !workspace.tried.empty())
        agenda.needs_forecast.insert(agenda.awake);
    agenda.awake.clear();
}

Frame frame_for(const PlantState& plant, RuleId rule, std::optional<WorldTotals> totals) {
    const std::uint64_t key = combine_keys(plant.random_key(), plant.species().rules[rule].random_key);
    return {&plant, &plant.clock(), key, totals};
}

Profiler::Timer time_rule(const PlantState& plant, RuleId rule) {
    Profiler* const profiler = plant.world().tick_profiler();
    return Profiler::Timer(profiler != nullptr ? &profiler->of_rule(plant.shared_species(), rule) : nullptr,
                           &plant.turn.visited);
}

void run_rule(PassState& pass, RuleId rule) {
    pass.rule = rule;
    pass.plant.turn.visited += pass.slots.size();
    Pass facade(pass);
    on_behalf_of(pass.plant, rule, [&] {
        try {
            pass.plant.species().rules[rule].rule->run(facade);
        } catch (...) {
            // The world can still be read, and the thread's list must not go on to another plant.
            pass.plant.release_writes();
            throw;
        }
        pass.plant.release_writes();
    });
}

void commit_rule(PlantState& plant, RuleId rule, Edits& edits, Workspace& workspace) {
    const std::size_t births = edits.births.size();
    on_behalf_of(plant, rule, [&] { plant.agendas[rule].removed += commit(plant, edits, workspace); });
    plant.agendas[rule].births += births;
}

GrowthError blame_for_budget(const Census::OverBudget& error, std::span<PlantState* const> plants) {
    std::map<const RuleEntry*, std::size_t> births;
    const RuleEntry* worst = nullptr;
    for (const PlantState* plant : plants) {
        plant->agendas.for_each_id([&](RuleId id) {
            const RuleEntry* rule = &plant->species().rules[id];
            births[rule] += plant->agendas[id].births;
            if (worst == nullptr || births[rule] > births[worst]) worst = rule;
        });
    }
    return rule_error(*worst, plants.front()->clock().tick(), error.cause());
}

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/engine/census.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/profiler.h>

#include <array>
#include <functional>
#include <optional>
#include <span>

namespace meristem::detail {

/// Lets continuous rules act on a plant that has just been planted.
void run_at_planting(PlantState& plant, Workspace& workspace);
/// Takes in edits made since the last tick.
void begin_turn(PlantState& plant, Workspace& workspace);
/// Runs the plant's rules up to the next that reads world totals, or else to the end and updates poses.
void continue_turn(PlantState& plant, Workspace& workspace);
/// The first tick in which the plant has anything to do; `never` if only an outside change can wake it.
[[nodiscard]] Tick next_turn(const PlantState& plant);

/// @name The steps of a pass
/// @{
/// Rings alarms, and wakes each limb that needs a forecast or puts it to sleep.
void review_sleepers(PlantState& plant, RuleId rule, std::optional<WorldTotals> totals, Workspace& workspace);
/// Lists the limbs to try in `workspace.tried`, and takes them off the agenda.
void take_awake(PlantState& plant, RuleId rule, Workspace& workspace);
[[nodiscard]] Frame frame_for(const PlantState& plant, RuleId rule, std::optional<WorldTotals> totals);
/// For the profile, if one is being taken.
[[nodiscard]] Profiler::Timer time_rule(const PlantState& plant, RuleId rule);
void run_rule(PassState& pass, RuleId rule);
void commit_rule(PlantState& plant, RuleId rule, Edits& edits, Workspace& workspace);
/// @}

/// Names the rule that added the most limbs to these plants in this tick, which need not be the last to try.
[[nodiscard]] GrowthError blame_for_budget(const Census::OverBudget& error,
                                           std::span<PlantState* const> plants);
[[nodiscard]] GrowthError rule_error(const RuleEntry& rule, Tick tick, const std::string& cause);
[[nodiscard]] GrowthError rule_error(const PlantState& plant, RuleId rule, const std::string& cause);

/// Nothing unless the world keeps traces.
[[nodiscard]] std::optional<RuleId> rule_to_credit(const PlantState& plant, RuleId rule);

/// Runs `step`, and has whatever goes wrong name the rule.
template <class Step>
void on_behalf_of(PlantState& plant, RuleId rule, Step step) {
    const std::optional<RuleId> outer = std::exchange(plant.acting, rule_to_credit(plant, rule));
    try {
        step();
        plant.acting = outer;
    } catch (const GrowthError&) {
        throw;
    } catch (const Census::OverBudget& error) {
        plant.agendas[rule].births += error.refused;
        throw blame_for_budget(error, std::array{&plant});
    } catch (const InvalidInput& error) {
        throw rule_error(plant, rule, error.cause());
    }
}

}  // namespace meristem::detail

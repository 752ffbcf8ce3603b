#pragma once

#include <meristem/framework/detail/tick/census.h>
#include <meristem/framework/detail/tick/pass_state.h>

#include <functional>
#include <optional>
#include <span>

namespace meristem::detail {

/// Takes in edits made since the last tick.
void begin_turn(PlantState& plant, Workspace& workspace);
/// Runs the plant's rules up to the next that reads world totals, or else to the end and updates poses.
void continue_turn(PlantState& plant, Workspace& workspace);
/// The first tick in which the plant has anything to do; `never` if only an outside change can wake it.
[[nodiscard]] Tick next_turn(const PlantState& plant);

/// @name The steps of a pass
/// @{
/// Rings alarms, and wakes each drowsy limb or puts it to sleep.
void review_sleepers(PlantState& plant, RuleId rule, std::optional<WorldTotals> totals, Workspace& workspace);
/// Lists the limbs to try in `workspace.tried`, and takes them off the agenda.
void take_awake(PlantState& plant, RuleId rule, Workspace& workspace);
[[nodiscard]] Frame frame_for(const PlantState& plant, RuleId rule, std::optional<WorldTotals> totals);
void run_rule(PassState& pass, RuleId rule);
void commit_rule(PlantState& plant, RuleId rule, Edits& edits, Workspace& workspace);
/// @}

/// The budget broke during this rule, which need not be the one that ran away.
struct RuleOverBudget : std::exception {
    RuleOverBudget(const RuleEntry& last, const Census::OverBudget& error, Tick when)
        : rule(&last), cause(error.cause()), refused(error.refused), tick(when) {}

    const RuleEntry* rule;
    std::string cause;
    std::size_t refused;
    Tick tick;
};

/// Names the rule that added, or asked for, the most limbs in this tick.
[[nodiscard]] GrowthError blame_for_budget(const RuleOverBudget& failure,
                                           std::span<PlantState* const> plants);

}  // namespace meristem::detail

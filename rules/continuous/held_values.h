#pragma once

#include <meristem/rules/continuous/equations.h>

// Continuous rules follow a limb's relatives through the tick, but not totals, rankings or leaf areas.
namespace meristem::detail {

/// Throws InvalidInput for a formula over children that changes within a tick.
void check_formulas_over_children(const Equations& equations, const SpeciesModel& species);

/// Warns if they hold something for a whole tick that they change within it, as results then depend on dt.
void warn_of_held_values(const Equations& equations, const SpeciesModel& species, RuleId lead);

}  // namespace meristem::detail

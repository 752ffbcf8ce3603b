#pragma once

#include <meristem/rules/productions/detail/grammar.h>

// Which productions have fired is kept in the tallies of helper rules that cover no limb. Like any rule's,
// those outlive their plant, follow it to another process or version, and are saved by name.
namespace meristem::detail::productions {

/// Once the species has the rule of productions itself.
void add_usage_counters(Grammar& grammar, SpeciesModel& species);

}  // namespace meristem::detail::productions

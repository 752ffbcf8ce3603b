#pragma once

#include <meristem/framework/rule.h>
#include <meristem/rules/productions/detail/grammar.h>

namespace meristem::detail::productions {

/// The rule that runs the turtle over the modules that changed, gives their limbs lengths, angles, widths and
/// colours, and answers queries.
[[nodiscard]] std::shared_ptr<const Rule> interpretation_rule(const Grammar& grammar);

}  // namespace meristem::detail::productions

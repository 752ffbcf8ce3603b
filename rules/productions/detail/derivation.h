#pragma once

#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/rule.h>
#include <meristem/rules/productions/detail/grammar.h>

namespace meristem::detail::productions {

/// Runs the opening statements, and queues the axiom's limbs.
void plant_axiom(PassState& pass);

/// The rule that takes one derivation step a tick.
[[nodiscard]] std::shared_ptr<const Rule> derivation_rule(const Grammar& grammar);

}  // namespace meristem::detail::productions

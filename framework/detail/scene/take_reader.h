#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/rule_type.h>

namespace meristem::detail {

/// Whether the framework sees to `take` for such rules: they have `when`, and no key of that name themselves.
[[nodiscard]] bool can_take(const RuleClass& rule);

/// The value of a rule's `take`. Throws InvalidInput.
[[nodiscard]] Take read_take(const Node& node);

}  // namespace meristem::detail

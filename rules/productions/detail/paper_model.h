#pragma once

#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/rules/productions/detail/grammar.h>

namespace meristem::detail::productions {

/// An L-system that a scene states in the paper's notation. Throws InvalidInput.
[[nodiscard]] std::shared_ptr<Grammar> read_paper_model(const RuleSource& source);

}  // namespace meristem::detail::productions

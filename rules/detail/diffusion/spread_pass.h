#pragma once

#include <meristem/rules/diffusion.h>

#include <memory>

namespace meristem::detail {

/// The rule that moves and reacts the substances in one species. Throws InvalidInput.
[[nodiscard]] std::shared_ptr<const Rule> compile_spread(const ReactionDiffusionSettings& settings,
                                                         RuleBuilder& builder);

}  // namespace meristem::detail

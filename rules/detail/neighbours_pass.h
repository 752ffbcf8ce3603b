#pragma once

#include <meristem/framework/rule_builder.h>
#include <meristem/rules/light.h>

#include <memory>

namespace meristem::detail {

/// It works a sum out again only for limbs that woke, and those near a limb that came, moved or went.
[[nodiscard]] std::shared_ptr<const Rule> compile_neighbours(const NeighboursSettings& settings,
                                                             RuleBuilder& builder);

}  // namespace meristem::detail

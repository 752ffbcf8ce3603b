#pragma once

#include <meristem/framework/detail/expression/aggregate.h>
#include <meristem/framework/rule_builder.h>

namespace meristem::detail {

/// A rule that keeps the attribute at 1 on the limbs that are taken, and at 0 on its others.
[[nodiscard]] std::shared_ptr<const Rule> compile_ranking(RuleBuilder& builder, const Ranking& ranking,
                                                          AttributeId taken);

}  // namespace meristem::detail

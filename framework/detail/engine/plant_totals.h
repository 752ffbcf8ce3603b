#pragma once

#include <meristem/framework/detail/expression/aggregate.h>
#include <meristem/framework/rule_builder.h>

namespace meristem::detail {

/// A rule that keeps the total over its limbs in the variable. A turn costs what has changed.
[[nodiscard]] std::shared_ptr<const Rule> compile_plant_total(RuleBuilder& builder, const Total& total,
                                                              PlantVariableId result);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>

#include <functional>

namespace meristem::detail {

/// Gives the mean of an expression of time from one time to a later one. Where the expression is steady, that
/// is exactly its value. Throws InvalidInput.
[[nodiscard]] std::function<double(double, double)> compile_time_mean(const Node& expression,
                                                                      const ParameterLookup& parameters);

}  // namespace meristem::detail

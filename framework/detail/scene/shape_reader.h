#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/shape.h>

#include <functional>

namespace meristem::detail {

/// Reads a shape, or asks `named` for the one that the node names. Throws InvalidInput.
[[nodiscard]] Shape read_shape(const Node& node, const ParameterLookup& parameters,
                               const std::function<Shape(const Node&)>& named);

}  // namespace meristem::detail

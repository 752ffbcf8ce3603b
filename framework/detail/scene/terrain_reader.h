#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/terrain.h>

namespace meristem::detail {

/// A scene's `terrain`: an expression of x and z, or a height image. Throws InvalidInput.
[[nodiscard]] Terrain read_terrain(const Node& node, const ParameterLookup& parameters);

}  // namespace meristem::detail

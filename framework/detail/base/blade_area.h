#pragma once

#include <meristem/framework/sketch.h>

namespace meristem::detail {

/// The share of a blade that the deepest lobes take away: 1 - 2/π.
inline constexpr double share_between_lobes = 0.363;

/// Of one side of a blade as it is drawn: arched, cupped, and without the gaps between its lobes.
[[nodiscard]] double blade_area(const Part& blade);

}  // namespace meristem::detail

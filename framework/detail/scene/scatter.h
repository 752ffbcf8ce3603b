#pragma once

#include <meristem/framework/geometry.h>

#include <cstdint>
#include <vector>

namespace meristem::detail {

/// Random points that keep their distance, in a level rectangle around the origin.
[[nodiscard]] std::vector<Vec3> scatter(std::size_t count, double width, double depth, std::uint64_t key);

}  // namespace meristem::detail

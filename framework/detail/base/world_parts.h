#pragma once

#include <meristem/framework/sketch.h>

// From a sketch's own frame to the world's, for pictures and exports alike.
namespace meristem::detail {

[[nodiscard]] inline Part placed(Part part, const Vec3& base, const Rotation& orientation) {
    part.base = part.base == Vec3{} ? base : base + orientation * part.base;
    part.orientation = orientation * part.orientation;
    return part;
}

}  // namespace meristem::detail

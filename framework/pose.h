#pragma once

#include <meristem/framework/geometry.h>

namespace meristem {

/// How a limb stands on its parent's tip.
struct Placement {
    Angles angles{};
    double length = 0.0;
    Vec3 offset{};  ///< Of its tip from the end of that length, in its own frame. Only L-systems give one.
};

/// Where a limb ends, and how it is turned, in the world.
struct Pose {
    Vec3 tip;
    Rotation orientation;

    /// That of a child.
    [[nodiscard]] Pose then(const Placement& child) const {
        const Rotation turned = orientation * Rotation::from(child.angles);
        const Vec3 end = tip + turned.heading() * child.length;
        return {child.offset == Vec3{} ? end : end + turned * child.offset, turned};
    }
};

}  // namespace meristem

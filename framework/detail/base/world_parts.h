#pragma once

#include <meristem/framework/insect.h>
#include <meristem/framework/pose.h>
#include <meristem/framework/sketch.h>

// From a sketch's own frame to the world's, for pictures and exports alike.
namespace meristem::detail {

[[nodiscard]] inline Part placed(Part part, const Vec3& base, const Rotation& orientation) {
    part.base = part.base == Vec3{} ? base : base + orientation * part.base;
    part.orientation = orientation * part.orientation;
    return part;
}

/// Each insect keeps to its own side of whatever limb it is on.
[[nodiscard]] inline Pose footing_of(const Insect& insect) {
    constexpr double golden_angle = 137.5;
    const Rotation side = insect.limb().orientation() *
                          Rotation::from({.roll = golden_angle * static_cast<double>(insect.id())});
    return {insect.position() + side.up() * insect.limb().radius(),
            side * Rotation::from({.turn = insect.is_climbing() ? 0.0 : 180.0})};
}

}  // namespace meristem::detail

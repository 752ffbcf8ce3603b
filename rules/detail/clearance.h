#pragma once

#include <meristem/framework/attribute_ids.h>
#include <meristem/framework/pose.h>
#include <meristem/framework/shape.h>

#include <cmath>

namespace meristem::detail {

/// How a limb is to lie.
struct Course {
    Vec3 heading;
    double longest = HUGE_VAL;
};

/// A limb that is to keep a gap from a shape, along all of its reach.
struct Approach {
    Vec3 base;
    Vec3 heading;
    double reach = 0.0;
    double clearance = 0.0;
};

/// A heading near the limb's own that keeps the gap. A limb that starts too near may stay as near as its
/// base. In a tight place it gives up the gap, and where no heading has room, its length.
[[nodiscard]] Course keep_clear(const Shape& shape, const Approach& limb);

/// Turns and shortens a limb's placement to lie so, and passes on each attribute that it changes. False if it
/// already does. `before` is its orientation in the world.
template <class Write>
bool follow_course(const Course& course, const Pose& parent, const Rotation& before, Placement& placement,
                   Write write) {
    // A smaller turn, in radians, is no turn: the limb has arrived, and can sleep.
    constexpr double least_turn = 1e-10;
    Angles& angles = placement.angles;
    const bool is_shortened = placement.length > course.longest;
    if (is_shortened) write(core::length, placement.length = course.longest);
    if (distance(course.heading, before.heading()) < least_turn) return is_shortened;
    // The shortest rotation, with the roll kept, so that leaves and buds stay on their sides.
    angles = (parent.orientation.inverse() * before.turned_towards(course.heading)).angles(angles.roll);
    write(core::turn, angles.turn);
    write(core::pitch, angles.pitch);
    write(core::twist, angles.twist);
    return true;
}

}  // namespace meristem::detail

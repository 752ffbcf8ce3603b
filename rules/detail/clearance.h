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
    bool faces_up = false;  ///< It also twists, until its up axis is as near to straight up as it can be.
};

/// The same orientation, twisted so. One that heads straight up or down stays as it is.
[[nodiscard]] Rotation facing_up(const Rotation& orientation);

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
    const bool is_turned = distance(course.heading, before.heading()) >= least_turn;
    // The shortest rotation, with the roll kept, so that leaves and buds stay on their sides.
    Rotation after = is_turned ? before.turned_towards(course.heading) : before;
    if (course.faces_up) after = facing_up(after);
    if (!is_turned && (!course.faces_up || distance(after.up(), before.up()) < least_turn))
        return is_shortened;
    angles = (parent.orientation.inverse() * after).angles(angles.roll);
    write(core::turn, angles.turn);
    write(core::pitch, angles.pitch);
    write(core::twist, angles.twist);
    return true;
}

}  // namespace meristem::detail

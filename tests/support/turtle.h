#pragma once

#include <meristem/framework/geometry.h>

#include <cmath>
#include <numbers>

namespace meristem::test {

/// The L-system turtle, with three axes and no quaternions: a second opinion on poses.
struct Turtle {
    Vec3 position{};
    Vec3 heading{0, 1, 0};
    Vec3 left{-1, 0, 0};
    Vec3 up{0, 0, 1};

    Turtle& forward(double length) {
        position = position + heading * length;
        return *this;
    }
    Turtle& turn(double degrees) { return rotate(heading, left, degrees); }
    Turtle& pitch(double degrees) { return rotate(up, heading, degrees); }
    Turtle& roll(double degrees) { return rotate(up, left, degrees); }

private:
    Turtle& rotate(Vec3& from, Vec3& towards, double degrees) {
        const double cosine = std::cos(degrees * std::numbers::pi / 180);
        const double sine = std::sin(degrees * std::numbers::pi / 180);
        const Vec3 turned = from * cosine + towards * sine;
        towards = towards * cosine - from * sine;
        from = turned;
        return *this;
    }
};

}  // namespace meristem::test

#pragma once

#include <meristem/framework/errors.h>
#include <meristem/framework/geometry.h>

#include <cmath>

namespace meristem {

/// Where a picture is taken from, with +y up.
struct Camera {
    Vec3 eye;
    Vec3 target;
    double field_of_view = 30;  ///< Degrees from the bottom of the picture to its top.

    /// Throws InvalidInput if no picture can be taken so.
    void check() const {
        const double apart = distance({eye.x, 0, eye.z}, {target.x, 0, target.z});
        if (!(apart > 0 && std::isfinite(apart + eye.y + target.y)))
            throw InvalidInput("the eye must not be at its target, or straight above or below it");
        if (!(field_of_view >= 1 && field_of_view <= 120))
            throw InvalidInput("the field of view must be from 1 to 120 degrees");
    }
};

}  // namespace meristem

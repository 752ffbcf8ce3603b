#pragma once

#include <meristem/framework/geometry.h>
#include <meristem/framework/maths.h>

// Compiles a function and keeps its text, so that exported meshes and the viewer's shader have one outline.
#define MERISTEM_ALSO_AS_GLSL(text, ...)                                                   \
    inline constexpr const char* text =                                                    \
        "\n#define Real float\n#define Vec3 vec3\n#define point vec3\n" #__VA_ARGS__ "\n"; \
    inline __VA_ARGS__

namespace meristem::detail::patch_surface {

using Real = double;
using maths::cos;
using maths::sin;

inline Vec3 point(Real x, Real y, Real z) {
    return {x, y, z};
}

// See Patch. `across` runs from -1 to 1 and `along` from 0 to 1; `w0` to `w3` are the rows' half widths, and
// angles are in radians. Across a row the control points lie on a parabola: cupped, and at the tip drawn back
// to round the corners.
// clang-format off
MERISTEM_ALSO_AS_GLSL(glsl,
Vec3 patch_point(Real across, Real along, Real span, Real w0, Real w1, Real w2, Real w3,
                 Real bow, Real droop, Real cup) {
    Real rest = 1.0 - along;
    Real b0 = rest * rest * rest;
    Real b1 = 3.0 * rest * rest * along;
    Real b2 = 3.0 * rest * along * along;
    Real b3 = along * along * along;
    Vec3 first = point(0.0, 1.0, 0.0);
    Vec3 middle = point(0.0, cos(0.5 * droop + bow), -sin(0.5 * droop + bow));
    Vec3 last = point(0.0, cos(droop), -sin(droop));
    Vec3 line = (first * (1.0 - b0) + middle * (b2 + b3) + last * b3) * (span / 3.0);
    w0 *= b0;
    w1 *= b1;
    w2 *= b2;
    w3 *= b3;
    Vec3 way = first * (w0 + 0.5 * w1) + middle * (0.5 * (w1 + w2)) + last * (0.5 * w2 + w3);
    Vec3 curve = point(0.0, -way.z, way.y) * cup - last * (0.55 * w3);
    return line + curve * (across * across) + point(across * (w0 + w1 + w2 + w3), 0.0, 0.0);
})
// clang-format on

}  // namespace meristem::detail::patch_surface

#pragma once

#include <meristem/viewer/detail/textures/texels.h>

#include <glm/trigonometric.hpp>

// The GLSL that the processor has to agree with. Its uniforms become members.
namespace meristem::detail::shading {

using glm::sin;

// NOLINTBEGIN(readability-identifier-naming): GLSL's names
using sampler2D = const Texels*;

inline vec4 textureLod(sampler2D texels, vec2 place, float level) {
    return texels->at(place, level);
}
// NOLINTEND(readability-identifier-naming)

#define uniform
#define MEMBER const
#define BARK_POINT(...) \
    { __VA_ARGS__ }

struct Light {
#include <meristem/viewer/detail/glsl/light.glsl>
};

struct BarkShader {
#include <meristem/viewer/detail/glsl/bark.glsl>
};

struct UndergrowthShader {
#include <meristem/viewer/detail/glsl/undergrowth.glsl>
};

struct Swelling {
#include <meristem/viewer/detail/glsl/swelling.glsl>
};

#undef uniform
#undef MEMBER
#undef BARK_POINT

/// The way out from a tube at an angle of 0, as tube.vert has it. A quarter turn on is its cross product with
/// the tangent.
[[nodiscard]] inline vec3 first_side(vec3 tangent, float heading_y) {
    const vec3 up = heading_y > -0.5F ? tangent : -tangent;
    const float share = up.x / (1.001F + up.y);
    return {1 - up.x * share, -up.x, -up.z * share};
}

}  // namespace meristem::detail::shading

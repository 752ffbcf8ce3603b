#pragma once

#include <glm/common.hpp>
#include <glm/exponential.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <osg/Vec3>

#include <cstdint>

/// What is worked out as a shader would, with GLSL's types and functions.
namespace meristem::detail::shading {

// NOLINTBEGIN(misc-unused-using-decls)
using glm::abs;
using glm::clamp;
using glm::cross;
using glm::dot;
using glm::exp;
using glm::exp2;
using glm::floor;
using glm::fract;
using glm::length;
using glm::log2;
using glm::max;
using glm::min;
using glm::mix;
using glm::normalize;
using glm::pow;
using glm::smoothstep;
using glm::sqrt;
using glm::vec2;
using glm::vec3;
using glm::vec4;
// NOLINTEND(misc-unused-using-decls)

[[nodiscard]] inline vec3 to_glm(const osg::Vec3& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

[[nodiscard]] inline osg::Vec3 to_osg(const vec3& vector) {
    return {vector.x, vector.y, vector.z};
}

/// Random numbers that depend on a seed alone, by the mixing steps of SplitMix64.
class Chance {
public:
    explicit Chance(std::uint64_t seed, std::uint64_t more = 0)
        : state_(seed * 0xd1342543de82ef95 + more * 0xda942042e4dd58b5) {}

    float operator()(float low = 0, float high = 1) {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27U) * 0x94d049bb133111eb;
        return low + (high - low) * static_cast<float>(bits >> 40U) * 0x1p-24F;
    }
    float sign() { return (*this)() < 0.5F ? -1 : 1; }

private:
    std::uint64_t state_;
};

}  // namespace meristem::detail::shading

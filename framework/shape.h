#pragma once

#include <meristem/framework/geometry.h>
#include <meristem/framework/sketch.h>

#include <functional>
#include <memory>
#include <vector>

namespace meristem {

/// A helix of round wire, whose coils narrow from `radius` at the foot to `top_radius`.
struct SpiralSettings {
    Vec3 foot{};
    double height = 1.0;
    double radius = 1.0;
    double top_radius = 0.0;
    double turns = 3.0;
    double thickness = 0.3;  ///< The wire's radius.
};

/// A region of space: something to prune to, avoid or climb. Sizes must be positive, or InvalidInput is
/// thrown.
class Shape {
public:
    /// Negative inside and positive outside; near the surface, about the distance from it.
    using Distance = std::function<double(const Vec3&)>;

    /// `parts` are what pictures show of it, in world space.
    explicit Shape(Distance distance, std::vector<Part> parts = {});

    /// These stand upright, with the middle of their underside at `foot`.
    [[nodiscard]] static Shape box(const Vec3& foot, const Vec3& size);
    [[nodiscard]] static Shape cylinder(const Vec3& foot, double radius, double height);
    [[nodiscard]] static Shape cone(const Vec3& foot, double radius, double height);
    [[nodiscard]] static Shape spiral(const SpiralSettings& settings);

    [[nodiscard]] static Shape sphere(const Vec3& centre, double radius);
    [[nodiscard]] static Shape ellipsoid(const Vec3& centre, const Vec3& radii);

    [[nodiscard]] Shape united_with(const Shape& other) const;
    [[nodiscard]] Shape intersected_with(const Shape& other) const;
    [[nodiscard]] Shape without(const Shape& other) const;

    [[nodiscard]] double distance(const Vec3& point) const { return (*distance_)(point); }
    /// The surface counts as inside, with a slack of 1e-9.
    [[nodiscard]] bool contains(const Vec3& point) const { return distance(point) <= 1e-9; }
    /// The direction in which the distance grows fastest; zero where it is level.
    [[nodiscard]] Vec3 outward(const Vec3& point) const;
    [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

private:
    std::shared_ptr<const Distance> distance_;
    std::vector<Part> parts_;
};

}  // namespace meristem

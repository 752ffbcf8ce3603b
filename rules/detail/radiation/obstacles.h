#pragma once

#include <meristem/framework/terrain.h>
#include <meristem/rules/detail/radiation/directions.h>

#include <span>

namespace meristem::detail::radiation {

/// The terrain and the shapes, which stop all light that meets them. Any thread may ask.
class Obstacles {
public:
    Obstacles(Terrain terrain, std::vector<Shape> shapes, double cell)
        : terrain_(std::move(terrain)), shapes_(std::move(shapes)), cell_(cell) {}

    [[nodiscard]] bool are_none() const { return terrain_.is_level() && shapes_.empty(); }

    /// Moves a point that lies in the terrain, or less than `depth` within a shape, out to the surface.
    [[nodiscard]] Vec3 surfaced(Vec3 point, double depth) const;
    /// The share of the direction that each point sees, roughly. They are surfaced, and about above `foot`.
    void open_shares(const Vec3& foot, std::span<const Vec3> points, const Direction& direction,
                     std::span<float> shares) const;
    /// What a flat sensor gets from the direction's patch of sky, for light of 1 on open, level ground.
    [[nodiscard]] double on_sensor(const Sensor& sensor, const Direction& direction) const;

private:
    /// The terrain ahead, as pairs of 1 over the distance, and the height.
    using Profile = std::vector<std::pair<double, double>>;

    /// Each place is `step` times as far as the last. The result lasts until the thread's next call.
    [[nodiscard]] const Profile& survey(const Vec3& from, const Vec3& bearing, double step) const;
    /// `skyline` is the terrain's steepest slope that way.
    [[nodiscard]] bool is_open(const Vec3& from, const Vec3& way, double skyline) const;
    [[nodiscard]] bool meets(const Shape& shape, const Vec3& from, const Vec3& way) const;

    Terrain terrain_;
    std::vector<Shape> shapes_;
    double cell_;
};

}  // namespace meristem::detail::radiation

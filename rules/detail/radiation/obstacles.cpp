#include <meristem/framework/maths.h>
#include <meristem/rules/detail/radiation/obstacles.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem::detail::radiation {
namespace {

// Both in cells.
constexpr double farthest_obstacle = 4000;
constexpr double touching = 0.002;

constexpr double fine_step = 1.04;
constexpr double coarse_step = 1.3;

// The k-th of so many level directions across the patch, of length 1.
Vec3 bearing_in(const Direction& direction, int k, int count) {
    const Vec3 level = unit({direction.way.x, 0, direction.way.z});
    const auto [sine, cosine] = maths::sin_cos(direction.width * ((k + 0.5) / count - 0.5));
    return {level.x * cosine - level.z * sine, 0, level.x * sine + level.z * cosine};
}

Vec3 raised(const Vec3& bearing, double height) {
    return bearing * std::sqrt(1 - height * height) + Vec3{0, height, 0};
}

double skyline_of(const std::vector<std::pair<double, double>>& profile, const Vec3& from) {
    double skyline = 0;
    for (const auto& [nearness, height] : profile) skyline = std::max(skyline, (height - from.y) * nearness);
    return skyline;
}

}  // namespace

Vec3 Obstacles::surfaced(Vec3 point, double depth) const {
    const double clear = 4 * touching * cell_;
    for (const Shape& shape : shapes_) {
        const double gap = shape.distance(point);
        if (gap < clear && gap >= -depth) point = point + shape.outward(point) * (clear - gap);
    }
    point.y = std::max(point.y, terrain_.height(point.x, point.z) + clear);
    return point;
}

const Obstacles::Profile& Obstacles::survey(const Vec3& from, const Vec3& bearing, double step) const {
    thread_local Profile profile;
    thread_local std::vector<Vec3> places;
    thread_local std::vector<double> heights;
    profile.clear();
    places.clear();
    if (terrain_.is_level()) return profile;
    double distance = cell_ / 2;
    while (distance < farthest_obstacle * cell_) {
        places.push_back(from + bearing * distance);
        profile.emplace_back(1 / distance, 0);
        distance = std::max(distance * step, distance + cell_ / 2);
    }
    heights.resize(places.size());
    terrain_.heights(places, heights.data());
    for (std::size_t i = 0; i < heights.size(); ++i) profile[i].second = heights[i];
    return profile;
}

// Each step is as long as the shape is far, so that no roof is too thin to be met.
bool Obstacles::meets(const Shape& shape, const Vec3& from, const Vec3& way) const {
    constexpr int most_steps = 400;
    double gone = 0;
    for (int step = 0; step < most_steps && gone < farthest_obstacle * cell_; ++step) {
        const double gap = shape.distance(from + way * gone);
        if (gap < touching * cell_) return true;
        // A ray that runs along a wall would never get away from it.
        gone += std::max(gap, step > most_steps / 4 ? gone / 32 : 0);
    }
    return false;
}

bool Obstacles::is_open(const Vec3& from, const Vec3& way, double skyline) const {
    return way.y * way.y > skyline * skyline * (1 - way.y * way.y) &&
           std::ranges::none_of(shapes_, [&](const Shape& shape) { return meets(shape, from, way); });
}

// A patch of sky is tried at heights that give level ground equal shares of its light.
void Obstacles::open_shares(const Vec3& foot, std::span<const Vec3> points, const Direction& direction,
                            std::span<float> shares) const {
    const bool is_sun = direction.width == 0;
    const int heights = is_sun ? 1 : 4;
    const Vec3 bearing = bearing_in(direction, 0, 1);
    const Profile& profile = survey(foot, bearing, is_sun ? fine_step : coarse_step);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const double skyline = skyline_of(profile, points[i]);
        shares[i] = 0;
        for (int up = 0; up < heights; ++up) {
            const double square = std::lerp(direction.lowest * direction.lowest,
                                            direction.highest * direction.highest, (up + 0.5) / heights);
            if (is_open(points[i], is_sun ? direction.way : raised(bearing, std::sqrt(square)), skyline))
                shares[i] += 1 / static_cast<float>(heights);
        }
    }
}

double Obstacles::on_sensor(const Sensor& sensor, const Direction& direction) const {
    constexpr int bearings = 8;
    constexpr int heights = 16;
    const Vec3 from = surfaced(sensor.at, 1e-6);
    const auto met = [&, facing = unit(sensor.facing)](const Vec3& way, double skyline) {
        return dot(facing, way) > 0 && is_open(from, way, skyline) ? dot(facing, way) : 0;
    };
    if (direction.width == 0) {
        const double skyline = skyline_of(survey(from, bearing_in(direction, 0, 1), fine_step), from);
        return met(direction.way, skyline) * direction.share / direction.way.y;
    }
    double sum = 0;
    double in_open = 0;
    for (int across = 0; across < bearings; ++across) {
        const Vec3 bearing = bearing_in(direction, across, bearings);
        const double skyline = skyline_of(survey(from, bearing, fine_step), from);
        for (int up = 0; up < heights; ++up) {
            const double height = std::lerp(direction.lowest, direction.highest, (up + 0.5) / heights);
            sum += (1 + direction.brightening * height) * met(raised(bearing, height), skyline);
            in_open += (1 + direction.brightening * height) * height;
        }
    }
    const auto below = [&](double height) {
        return height * height * (1 + direction.brightening * height * 2 / 3);
    };
    return sum / in_open * (below(direction.highest) - below(direction.lowest)) / below(1) * direction.width /
           (2 * std::numbers::pi);
}

}  // namespace meristem::detail::radiation

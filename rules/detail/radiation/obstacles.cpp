#include <meristem/framework/maths.h>
#include <meristem/rules/detail/radiation/obstacles.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meristem::detail::radiation {
namespace {

// Both in cells.
constexpr double farthest_obstacle = 4000;
constexpr double touching = 0.002;

// The k-th of so many level directions across the patch, of length 1.
Vec3 bearing_in(const Direction& direction, int k, int count) {
    const Vec3 level = unit({direction.way.x, 0, direction.way.z});
    const auto [sine, cosine] = maths::sin_cos(direction.width * ((k + 0.5) / count - 0.5));
    return {level.x * cosine - level.z * sine, 0, level.x * sine + level.z * cosine};
}

// The k-th of so many heights in it, which give level ground equal shares of its light.
double height_in(const Direction& direction, int k, int count) {
    if (direction.width == 0) return direction.way.y;
    return std::sqrt(std::lerp(direction.lowest * direction.lowest, direction.highest * direction.highest,
                               (k + 0.5) / count));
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

void Obstacles::survey(const Vec3& from, const Vec3& bearing, double step,
                       std::vector<std::pair<double, double>>& profile) const {
    thread_local std::vector<Vec3> places;
    thread_local std::vector<double> heights;
    profile.clear();
    places.clear();
    if (terrain_.is_level()) return;
    double distance = cell_ / 2;
    while (distance < farthest_obstacle * cell_) {
        places.push_back(from + bearing * distance);
        profile.emplace_back(1 / distance, 0);
        distance = std::max(distance * step, distance + cell_ / 2);
    }
    heights.resize(places.size());
    terrain_.heights(places, heights.data());
    for (std::size_t i = 0; i < heights.size(); ++i) profile[i].second = heights[i];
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

void Obstacles::open_shares(const Vec3& foot, std::span<const Vec3> points, const Direction& direction,
                            Care care, std::span<float> shares) const {
    const bool is_sun = direction.width == 0;
    const bool is_close = care == Care::for_sensor;
    const int bearings = is_sun || !is_close ? 1 : 8;
    const int heights = is_sun ? 1 : is_close ? 16 : 4;
    thread_local std::vector<std::pair<double, double>> profile;
    std::ranges::fill(shares, 0.0F);
    for (int across = 0; across < bearings; ++across) {
        const Vec3 bearing = bearing_in(direction, across, bearings);
        survey(foot, bearing, is_sun || is_close ? 1.04 : 1.3, profile);
        for (std::size_t i = 0; i < points.size(); ++i) {
            double skyline = 0;
            for (const auto& [nearness, height] : profile)
                skyline = std::max(skyline, (height - points[i].y) * nearness);
            for (int up = 0; up < heights; ++up) {
                const double height = height_in(direction, up, heights);
                const double level = std::sqrt(1 - height * height);
                const auto blocks = [&](const Shape& shape) {
                    return meets(shape, points[i], bearing * level + Vec3{0, height, 0});
                };
                if (height > skyline * level && std::ranges::none_of(shapes_, blocks))
                    shares[i] += 1 / static_cast<float>(bearings * heights);
            }
        }
    }
}

}  // namespace meristem::detail::radiation

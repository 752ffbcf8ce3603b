#include <meristem/framework/detail/base/blade_area.h>
#include <meristem/framework/detail/base/patch_surface.h>

#include <algorithm>
#include <numbers>

namespace meristem::detail {

BladeSurface::CubicLine::CubicLine(const std::array<Vec3, 4>& points)
    : start(points[0]),
      first(points[1] - points[0]),
      second(points[2] - points[1] * 2 + points[0]),
      third(points[3] - (points[2] - points[1]) * 3 - points[0]) {}

Vec3 BladeSurface::CubicLine::at(double along) const {
    const double s = 3 * along;
    return start + (first + (second + third * ((s - 2) / 3)) * ((s - 1) / 2)) * s;
}

Vec3 BladeSurface::CubicLine::slope(double along) const {
    const double s = 3 * along;
    return (first + second * (s - 0.5) + third * ((3 * s * s - 6 * s + 2) / 6)) * 3;
}

// The patch is cubic along its length and a parabola across, so its midrib and one edge give all of it.
BladeSurface::BladeSurface(const Part& blade) {
    constexpr double radians = std::numbers::pi / 180;
    const std::array<double, 4>& widths = blade.patch.widths;
    std::array<Vec3, 4> middles;
    std::array<Vec3, 4> sides;
    for (std::size_t row = 0; row < 4; ++row) {
        const double radius = blade.radius;
        const auto at = [&](double across) {
            return patch_surface::patch_point(across, static_cast<double>(row) / 3, blade.length,
                                              widths[0] * radius, widths[1] * radius, widths[2] * radius,
                                              widths[3] * radius, blade.patch.bow * radians,
                                              blade.droop * radians, blade.patch.cup);
        };
        middles[row] = at(0);
        sides[row] = at(1) - middles[row];
    }
    midrib_ = CubicLine(middles);
    to_edge_ = CubicLine(sides);
}

Vec3 BladeSurface::point(double across, double along) const {
    const Vec3 side = to_edge_.at(along);
    return midrib_.at(along) + Vec3{across * side.x, across * across * side.y, across * across * side.z};
}

Vec3 BladeSurface::normal(double across, double along) const {
    const double u = across;
    const Vec3 side = to_edge_.at(along);
    const Vec3 side_slope = to_edge_.slope(along);
    return cross({side.x, 2 * u * side.y, 2 * u * side.z},
                 midrib_.slope(along) + Vec3{u * side_slope.x, u * u * side_slope.y, u * u * side_slope.z});
}

double solid_share(const Surface& surface) {
    return 1 - share_between_lobes * (surface.lobes > 0 ? std::clamp(surface.lobe_depth, 0.0, 1.0) : 0);
}

double blade_area(const Part& blade) {
    const BladeSurface surface(blade);
    double area = 0;
    for (const auto& [along, weight] : gauss_points) {
        for (const auto& [across, share] : gauss_points)
            area += 2 * weight * share * norm(surface.normal(across, along));
    }
    return area * solid_share(blade.surface);
}

}  // namespace meristem::detail

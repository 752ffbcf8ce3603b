#include <meristem/framework/detail/base/blade_area.h>
#include <meristem/framework/detail/base/patch_surface.h>

#include <algorithm>
#include <numbers>

namespace meristem::detail {
namespace {

// The cubic through four points, at 0, 1/3, 2/3 and 1, by Newton's forward differences.
class CubicLine {
public:
    explicit CubicLine(const std::array<Vec3, 4>& points)
        : start_(points[0]),
          first_(points[1] - points[0]),
          second_(points[2] - points[1] * 2 + points[0]),
          third_(points[3] - (points[2] - points[1]) * 3 - points[0]) {}

    [[nodiscard]] Vec3 at(double along) const {
        const double s = 3 * along;
        return start_ + (first_ + (second_ + third_ * ((s - 2) / 3)) * ((s - 1) / 2)) * s;
    }
    [[nodiscard]] Vec3 slope(double along) const {
        const double s = 3 * along;
        return (first_ + second_ * (s - 0.5) + third_ * ((3 * s * s - 6 * s + 2) / 6)) * 3;
    }

private:
    Vec3 start_;
    Vec3 first_;
    Vec3 second_;
    Vec3 third_;
};

// The four-point rule of Gauss and Legendre on 0 to 1.
constexpr std::array<std::pair<double, double>, 4> gauss_points{{{0.06943184420297371, 0.17392742256872692},
                                                                 {0.33000947820757187, 0.32607257743127305},
                                                                 {0.6699905217924281, 0.32607257743127305},
                                                                 {0.9305681557970263, 0.17392742256872692}}};

}  // namespace

// The patch is cubic along its length and a parabola across, so its midrib and one edge give all of it.
double blade_area(const Part& blade) {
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
    const CubicLine midrib(middles);
    const CubicLine to_edge(sides);
    double area = 0;
    for (const auto& [along, weight] : gauss_points) {
        const Vec3 side = to_edge.at(along);
        const Vec3 side_slope = to_edge.slope(along);
        for (const auto& [u, share] : gauss_points) {
            const Vec3 across{side.x, 2 * u * side.y, 2 * u * side.z};
            const Vec3 ahead =
                midrib.slope(along) + Vec3{u * side_slope.x, u * u * side_slope.y, u * u * side_slope.z};
            area += 2 * weight * share * norm(cross(across, ahead));
        }
    }
    const double depth = blade.surface.lobes > 0 ? std::clamp(blade.surface.lobe_depth, 0.0, 1.0) : 0;
    return area * (1 - share_between_lobes * depth);
}

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/limb.h>

#include <algorithm>
#include <array>
#include <utility>

namespace meristem::detail {

/// The share of a blade that the deepest lobes take away: 1 - 2/π.
inline constexpr double share_between_lobes = 0.363;

/// The four-point rule of Gauss and Legendre on 0 to 1: places, and their weights.
inline constexpr std::array<std::pair<double, double>, 4> gauss_points{
    {{0.06943184420297371, 0.17392742256872692},
     {0.33000947820757187, 0.32607257743127305},
     {0.6699905217924281, 0.32607257743127305},
     {0.9305681557970263, 0.17392742256872692}}};

/// A patch in its part's own frame. `across` runs from -1 to 1, and `along` from 0 to 1.
class BladeSurface {
public:
    explicit BladeSurface(const Part& blade);

    [[nodiscard]] Vec3 point(double across, double along) const;
    /// Its length is the area for a unit of both.
    [[nodiscard]] Vec3 normal(double across, double along) const;

private:
    /// The cubic through four points, at 0, 1/3, 2/3 and 1, by Newton's forward differences.
    struct CubicLine {
        CubicLine() = default;
        explicit CubicLine(const std::array<Vec3, 4>& points);
        [[nodiscard]] Vec3 at(double along) const;
        [[nodiscard]] Vec3 slope(double along) const;

        Vec3 start;
        Vec3 first;
        Vec3 second;
        Vec3 third;
    };

    CubicLine midrib_;
    CubicLine to_edge_;
};

/// What the gaps between its lobes leave of a blade.
[[nodiscard]] double solid_share(const Surface& surface);

/// How many blades a limb has, of which it has drawn so many in the sketch.
[[nodiscard]] inline std::size_t blades_borne(const Limb& limb, const Sketch& sketch, std::size_t drawn) {
    if (sketch.blades_borne() > 0 && drawn > 0) return std::max(drawn, sketch.blades_borne());
    return drawn == Limb::most_leaves_drawn ? std::max(drawn, static_cast<std::size_t>(limb.leaf_count()))
                                            : drawn;
}

/// Of one side of a blade as it is drawn: arched, cupped, and without the gaps between its lobes.
[[nodiscard]] double blade_area(const Part& blade);

}  // namespace meristem::detail

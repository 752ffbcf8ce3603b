#include <meristem/viewer/detail/raster.h>

#include <numbers>

namespace meristem::detail {

FlatPiece::FlatPiece(const WorldPart& piece) {
    constexpr float pi = std::numbers::pi_v<float>;
    const bool is_card = piece.style == Style::card;
    const float slope = 0.5F * piece.shape.z() + (is_card ? 0 : piece.shape.y() / 3);
    const float cosine = 1 - slope * slope * (0.5F - slope * slope / 24);
    const float sine = slope * (1 - slope * slope / 6);
    along = piece.rotate({0, cosine, -sine}) * (0.5F * piece.length);
    middle = piece.base + along;
    if (is_card) {
        side = piece.rotate({piece.shape.x(), 0, 0});
        ellipse = std::sqrt(4 / pi * piece.outline.x());
        return;
    }
    const float lost_to_lobes = (1 - 2 / pi) * piece.surface.y();
    const float mean_width = 0.5F * piece.shape.x() *
                             (piece.outline.x() + 1 + piece.outline.y() + piece.outline.z()) *
                             (1 - lost_to_lobes);
    side = piece.rotate({mean_width * 2 / pi, 0, 0});
}

// A cylinder is a prism of many sides.
std::vector<std::array<osg::Vec3, 3>> triangles_of(const WorldPart& piece) {
    if (piece.form == Form::facet) return {{piece.base, piece.third_corner(), piece.tip()}};
    const bool is_box = piece.form == Form::box;
    const int sides = is_box ? 4 : 24;
    const auto corner = [&](int side, bool is_top) {
        const float angle =
            std::numbers::pi_v<float> * static_cast<float>(2 * side + 1) / static_cast<float>(sides);
        const float taper = piece.shape.y();
        const float across = piece.shape.x() * (is_box ? std::numbers::sqrt2_v<float> : (is_top ? taper : 1));
        return piece.base + piece.rotate({across * std::cos(angle), is_top ? piece.length : 0,
                                          across * std::sin(angle) * (is_box ? taper : 1)});
    };
    std::vector<std::array<osg::Vec3, 3>> triangles;
    for (int side = 0; side < sides; ++side) {
        const std::array low{corner(side, false), corner(side + 1, false)};
        const std::array high{corner(side, true), corner(side + 1, true)};
        triangles.insert(triangles.end(), {{piece.base, low[0], low[1]},
                                           {low[0], low[1], high[0]},
                                           {low[1], high[1], high[0]},
                                           {piece.tip(), high[0], high[1]}});
    }
    return triangles;
}

}  // namespace meristem::detail

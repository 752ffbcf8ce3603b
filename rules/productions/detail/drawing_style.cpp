#include <meristem/rules/productions/detail/drawing_style.h>

namespace meristem::detail::productions {
namespace {

Vec3 on_curve(std::span<const Vec3> points, double t) {
    const double s = 1 - t;
    return points[0] * (s * s * s) + points[1] * (3 * s * s * t) + points[2] * (3 * s * t * t) +
           points[3] * (t * t * t);
}

}  // namespace

void NamedSurface::add_patch(const std::array<Vec3, 16>& points, int rows, int columns) {
    const auto at = [&](int row, int column) {
        std::array<Vec3, 4> across;
        for (std::size_t i = 0; i < across.size(); ++i)
            across[i] = on_curve(std::span(points).subspan(4 * i), static_cast<double>(column) / columns);
        return on_curve(across, static_cast<double>(row) / rows);
    };
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            triangles.push_back({at(row, column), at(row, column + 1), at(row + 1, column + 1)});
            triangles.push_back({at(row, column), at(row + 1, column + 1), at(row + 1, column)});
        }
    }
}

}  // namespace meristem::detail::productions

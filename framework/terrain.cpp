#include <meristem/framework/errors.h>
#include <meristem/framework/terrain.h>

#include <algorithm>
#include <cmath>

namespace meristem {
namespace {

struct Straddle {
    std::size_t low = 0;
    std::size_t high = 0;
    double share = 0.0;
};

Straddle straddle(double place, double extent, std::size_t points) {
    const double along = std::fmin(std::fmax(place / extent + 0.5, 0), 1) * static_cast<double>(points - 1);
    const auto low = static_cast<std::size_t>(along);
    return {low, std::min(low + 1, points - 1), along - std::floor(along)};
}

Terrain::Height interpolation_of(HeightGrid given) {
    if (given.columns == 0 || given.heights.empty() || given.heights.size() % given.columns != 0)
        throw InvalidInput("a terrain's heights must fill whole rows");
    if (!(given.width > 0 && given.depth > 0))
        throw InvalidInput("a terrain's width and depth must be positive");
    return [grid = std::move(given)](double x, double z) {
        const Straddle column = straddle(x, grid.width, grid.columns);
        const Straddle row = straddle(z, grid.depth, grid.heights.size() / grid.columns);
        const auto in_row = [&](std::size_t number) {
            const double* const heights = &grid.heights[number * grid.columns];
            return std::lerp(heights[column.low], heights[column.high], column.share);
        };
        return std::lerp(in_row(row.low), in_row(row.high), row.share);
    };
}

}  // namespace

Terrain::Terrain(Height height) {
    if (!height) return;
    *this = from_heights([one = std::move(height)](std::span<const Vec3> points, double* heights) {
        for (const Vec3& point : points) *heights++ = one(point.x, point.z);
    });
}

Terrain Terrain::from_heights(Heights heights) {
    Terrain terrain;
    if (heights) terrain.heights_ = std::make_shared<const Heights>(std::move(heights));
    return terrain;
}

double Terrain::height(double x, double z) const {
    const Vec3 point{x, 0, z};
    double result = 0;
    if (heights_) (*heights_)({&point, 1}, &result);
    return result;
}

void Terrain::heights(std::span<const Vec3> points, double* heights) const {
    if (heights_) return (*heights_)(points, heights);
    std::fill_n(heights, points.size(), 0.0);
}

Terrain::Terrain(HeightGrid grid) : Terrain(interpolation_of(std::move(grid))) {}

}  // namespace meristem

#pragma once

#include <meristem/framework/geometry.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace meristem {

/// Heights on a grid that is centred on the origin, row by row from low z to high z.
struct HeightGrid {
    std::size_t columns = 0;
    std::vector<double> heights{};
    double width = 1.0;  ///< From the first column to the last, along x.
    double depth = 1.0;  ///< From the first row to the last, along z.
};

/// The ground's height at every x and z.
class Terrain {
public:
    /// It must depend on nothing else, and be safe on any thread.
    using Height = std::function<double(double x, double z)>;
    /// The same for the x and z of many points, with a result for each.
    using Heights = std::function<void(std::span<const Vec3> points, double* heights)>;

    /// Level, at height 0.
    Terrain() = default;
    explicit Terrain(Height height);
    [[nodiscard]] static Terrain from_heights(Heights heights);
    /// Bilinear between the grid's points; beyond it, as at its edge. Throws InvalidInput if it is empty or
    /// ragged.
    explicit Terrain(HeightGrid grid);

    [[nodiscard]] bool is_level() const { return !heights_; }
    [[nodiscard]] double height(double x, double z) const;
    void heights(std::span<const Vec3> points, double* heights) const;

private:
    std::shared_ptr<const Heights> heights_;
};

}  // namespace meristem

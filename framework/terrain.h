#pragma once

#include <cstddef>
#include <functional>
#include <memory>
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

    /// Level, at height 0.
    Terrain() = default;
    explicit Terrain(Height height);
    /// Bilinear between the grid's points; beyond it, as at its edge. Throws InvalidInput if it is empty or
    /// ragged.
    explicit Terrain(HeightGrid grid);

    [[nodiscard]] bool is_level() const { return !height_; }
    [[nodiscard]] double height(double x, double z) const { return height_ ? (*height_)(x, z) : 0.0; }

private:
    std::shared_ptr<const Height> height_;
};

}  // namespace meristem

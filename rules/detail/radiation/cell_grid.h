#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/rules/radiation.h>

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

namespace meristem::detail::radiation {

struct Voxel {
    std::int32_t x = 0;
    std::int32_t y = 0;
    std::int32_t z = 0;

    friend auto operator<=>(const Voxel&, const Voxel&) = default;
};

/// A period of 0 leaves it as it is.
[[nodiscard]] inline std::int32_t within_period(std::int32_t index, std::int32_t period) {
    if (period == 0 || (index >= 0 && index < period)) return index;
    const std::int32_t rest = index % period;
    return rest < 0 ? rest + period : rest;
}

/// The voxels from `low` to `high`, both included.
struct VoxelBox {
    static constexpr std::int32_t far = std::numeric_limits<std::int32_t>::max();

    Voxel low{far, far, far};
    Voxel high{-far, -far, -far};

    [[nodiscard]] bool is_empty() const { return low.x > high.x; }
    void include(const Voxel& voxel) {
        low = {std::min(low.x, voxel.x), std::min(low.y, voxel.y), std::min(low.z, voxel.z)};
        high = {std::max(high.x, voxel.x), std::max(high.y, voxel.y), std::max(high.z, voxel.z)};
    }
};

/// How space is cut into voxels. In a plot they are stretched a little, so that a whole number fits.
class Spacing {
public:
    explicit Spacing(const RadiationSettings& settings);

    [[nodiscard]] const Vec3& sides() const { return sides_; }
    [[nodiscard]] bool wraps() const { return period_.x > 0; }
    /// A plot's voxels along x and z.
    [[nodiscard]] const Voxel& period() const { return period_; }
    /// Areas are whole numbers of these, so that their sums are exact.
    [[nodiscard]] double area_unit() const { return sides_.x * sides_.z / units_in_face; }
    static constexpr double units_in_face = 0x1p20;

    /// Throws InvalidInput if the point is too far away to be numbered.
    [[nodiscard]] Voxel voxel_at(const Vec3& point) const;
    [[nodiscard]] Vec3 centre_of(const Voxel& voxel) const;

private:
    Vec3 sides_;
    Vec3 inverse_sides_;
    Vec3 corner_;  ///< Of voxel 0.
    Voxel period_;
};

enum class CellId : std::uint32_t { none };

/// Numbers the voxels that hold something: those are the cells. The ground is cut into tiles, each of which
/// has a table for the heights at which it has cells.
class CellGrid {
public:
    static constexpr int tile_bits = 3;
    static constexpr std::int32_t tile_side = 1 << tile_bits;
    static constexpr std::size_t most_cells = std::size_t{1} << 26U;

    /// Finds cells until the next is added. As a copy of a few numbers, it stays in a loop's registers.
    class Finder;
    [[nodiscard]] CellId find(const Voxel& voxel) const;
    /// Makes a cell there. Throws InvalidInput if there are too many.
    CellId add(const Voxel& voxel);
    /// Its id is given out again, and until then it keeps its voxel.
    void remove(CellId cell);

    [[nodiscard]] const Voxel& voxel_of(CellId cell) const { return voxels_[cell]; }
    /// All ids are below this.
    [[nodiscard]] std::size_t id_count() const { return voxels_.size(); }
    [[nodiscard]] std::vector<CellId> all() const;
    /// Around all that there have ever been.
    [[nodiscard]] const VoxelBox& bounds() const { return bounds_; }
    [[nodiscard]] std::size_t bytes() const;

    /// @name Marks on tiles, to find what stands near a change
    /// @{
    void mark_tile(CellId cell, std::uint32_t mark) { tiles_[tile_of(voxels_[cell])].mark = mark; }
    [[nodiscard]] bool has_mark(const VoxelBox& box, std::uint32_t mark) const;
    /// @}

private:
    struct Tile {
        std::vector<CellId> cells;
        std::int32_t lowest = 0;
        std::uint32_t mark = 0;
    };

    /// Below the tile's table, this wraps round to a large number.
    [[nodiscard]] static std::size_t place_in(const Tile& tile, const Voxel& voxel) {
        constexpr std::size_t side = tile_side;
        const std::size_t layer = static_cast<std::uint32_t>(voxel.y - tile.lowest);
        return (layer * side + static_cast<std::size_t>(voxel.z) % side) * side +
               static_cast<std::size_t>(voxel.x) % side;
    }
    [[nodiscard]] std::size_t tile_of(const Voxel& voxel) const {
        return static_cast<std::size_t>((voxel.z >> tile_bits) - first_z_) * columns_ +
               static_cast<std::size_t>((voxel.x >> tile_bits) - first_x_);
    }
    void reach(std::int32_t tile_x, std::int32_t tile_z);

    std::vector<Tile> tiles_;
    std::int32_t first_x_ = 0;
    std::int32_t first_z_ = 0;
    std::uint32_t columns_ = 0;
    std::uint32_t rows_ = 0;
    VoxelBox bounds_;
    IdVector<CellId, Voxel> voxels_{Voxel{}};
    std::vector<CellId> free_;
};

class CellGrid::Finder {
public:
    explicit Finder(const CellGrid& grid)
        : tiles_(grid.tiles_.data()),
          first_x_(grid.first_x_),
          first_z_(grid.first_z_),
          columns_(grid.columns_),
          rows_(grid.rows_) {}

    [[gnu::always_inline]] CellId operator()(const Voxel& voxel) const {
        const auto column = static_cast<std::uint32_t>((voxel.x >> tile_bits) - first_x_);
        const auto row = static_cast<std::uint32_t>((voxel.z >> tile_bits) - first_z_);
        if (column >= columns_ || row >= rows_) return CellId::none;
        const Tile& tile = tiles_[std::size_t{row} * columns_ + column];
        const std::size_t place = place_in(tile, voxel);
        return place < tile.cells.size() ? tile.cells[place] : CellId::none;
    }

private:
    const Tile* tiles_;
    std::int32_t first_x_;
    std::int32_t first_z_;
    std::uint32_t columns_;
    std::uint32_t rows_;
};

inline CellId CellGrid::find(const Voxel& voxel) const {
    return Finder(*this)(voxel);
}

}  // namespace meristem::detail::radiation

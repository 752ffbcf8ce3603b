#include <meristem/rules/detail/radiation/cell_grid.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

namespace meristem::detail::radiation {
namespace {

constexpr double farthest_voxel = 0x1p28;
// A low sun's slope times this still fits in an integer.
constexpr double highest_voxel = 0x1p22;

}  // namespace

// Plants and leaves tend to stand at round places, where rounding errors must not pick the voxel.
Spacing::Spacing(const RadiationSettings& settings) : sides_{settings.cell, settings.cell, settings.cell} {
    corner_ = {-settings.cell / 2, 0, -settings.cell / 2};
    if (settings.plot) {
        const auto [width, depth] = *settings.plot;
        const auto count = [&](double side) {
            return static_cast<std::int32_t>(
                std::clamp(std::round(side / settings.cell), 1.0, farthest_voxel));
        };
        period_ = {count(width), 0, count(depth)};
        sides_ = {width / period_.x, settings.cell, depth / period_.z};
        corner_ = {-width / 2, 0, -depth / 2};
    }
    corner_ = corner_ - sides_ * 1e-6;
    inverse_sides_ = {1 / sides_.x, 1 / sides_.y, 1 / sides_.z};
}

Voxel Spacing::voxel_at(const Vec3& point) const {
    const Vec3 from = point - corner_;
    const Vec3 place{from.x * inverse_sides_.x, from.y * inverse_sides_.y, from.z * inverse_sides_.z};
    if (!(std::abs(place.x) < farthest_voxel && std::abs(place.y) < highest_voxel &&
          std::abs(place.z) < farthest_voxel))
        throw InvalidInput(fmt::format(
            "the point ({:.6g}, {:.6g}, {:.6g}) is too many cells from the origin; use a larger cell",
            point.x, point.y, point.z));
    const auto wrapped = [](double index, std::int32_t period) {
        // The library's floor is a call where the processor is not known to have one.
        const std::int32_t whole =
            static_cast<std::int32_t>(index) - (index < static_cast<std::int32_t>(index) ? 1 : 0);
        return within_period(whole, period);
    };
    return {wrapped(place.x, period_.x), wrapped(place.y, 0), wrapped(place.z, period_.z)};
}

Vec3 Spacing::centre_of(const Voxel& voxel) const {
    return corner_ + Vec3{(voxel.x + 0.5) * sides_.x, (voxel.y + 0.5) * sides_.y, (voxel.z + 0.5) * sides_.z};
}

// With room to spare on the side that grows, so that a row of plants does not copy it again and again.
void CellGrid::reach(std::int32_t tile_x, std::int32_t tile_z) {
    const auto widened = [](std::int32_t first, std::uint32_t count, std::int32_t wanted) {
        const auto size = static_cast<std::int32_t>(count);
        if (size == 0) return std::pair(wanted, 1U);
        const std::int32_t low = wanted < first ? wanted - size / 4 : first;
        const std::int32_t end = wanted >= first + size ? wanted + 1 + size / 4 : first + size;
        return std::pair(low, static_cast<std::uint32_t>(end - low));
    };
    const auto [first_x, columns] = widened(first_x_, columns_, tile_x);
    const auto [first_z, rows] = widened(first_z_, rows_, tile_z);
    if (columns == columns_ && rows == rows_) return;
    std::vector<Tile> tiles(std::size_t{columns} * rows);
    for (std::size_t row = 0; row < rows_; ++row) {
        const std::size_t start = (row + static_cast<std::size_t>(first_z_ - first_z)) * columns +
                                  static_cast<std::size_t>(first_x_ - first_x);
        std::ranges::move(std::span(tiles_).subspan(row * columns_, columns_), &tiles[start]);
    }
    tiles_ = std::move(tiles);
    std::tie(first_x_, first_z_, columns_, rows_) = std::tie(first_x, first_z, columns, rows);
}

CellId CellGrid::add(const Voxel& voxel) {
    constexpr std::size_t layer = std::size_t{tile_side} * tile_side;
    constexpr std::int32_t layers_at_once = 4;
    if (free_.empty()) {
        if (voxels_.size() == most_cells)
            throw InvalidInput(
                fmt::format("the plants fill more than {} cells; use a larger cell", most_cells));
        free_.push_back(voxels_.next_id());
        voxels_.emplace_back();
    }
    reach(voxel.x >> tile_bits, voxel.z >> tile_bits);
    Tile& tile = tiles_[tile_of(voxel)];
    const std::int32_t lowest = voxel.y & -layers_at_once;
    if (tile.cells.empty()) tile.lowest = lowest;
    if (lowest < tile.lowest)
        tile.cells.insert(tile.cells.begin(),
                          static_cast<std::size_t>(std::exchange(tile.lowest, lowest) - lowest) * layer,
                          CellId::none);
    tile.cells.resize(
        std::max(tile.cells.size(), static_cast<std::size_t>(lowest + layers_at_once - tile.lowest) * layer));
    const CellId cell = tile.cells[place_in(tile, voxel)] = free_.back();
    free_.pop_back();
    bounds_.include(voxels_[cell] = voxel);
    return cell;
}

void CellGrid::remove(CellId cell) {
    Tile& tile = tiles_[tile_of(voxels_[cell])];
    tile.cells[place_in(tile, voxels_[cell])] = CellId::none;
    free_.push_back(cell);
}

std::vector<CellId> CellGrid::all() const {
    std::vector<CellId> cells;
    voxels_.for_each_id([&](CellId cell) {
        if (cell != CellId::none && find(voxels_[cell]) == cell) cells.push_back(cell);
    });
    return cells;
}

std::size_t CellGrid::bytes() const {
    std::size_t sum = tiles_.size() * sizeof(Tile) + voxels_.size() * sizeof(Voxel);
    for (const Tile& tile : tiles_) sum += tile.cells.capacity() * sizeof(CellId);
    return sum;
}

bool CellGrid::has_mark(const VoxelBox& box, std::uint32_t mark) const {
    if (box.is_empty()) return false;
    for (std::int32_t z = box.low.z & -tile_side; z <= box.high.z; z += tile_side) {
        for (std::int32_t x = box.low.x & -tile_side; x <= box.high.x; x += tile_side) {
            if (tiles_[tile_of({x, 0, z})].mark == mark) return true;
        }
    }
    return false;
}

}  // namespace meristem::detail::radiation

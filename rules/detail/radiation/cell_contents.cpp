#include <meristem/rules/detail/radiation/cell_contents.h>

#include <fmt/format.h>

#include <bit>

namespace meristem::detail::radiation {
namespace {

std::uint32_t signature_of(const Body& body, const Voxel& voxel) {
    std::uint64_t key = std::bit_cast<std::uint32_t>(body.area);
    for (const std::int32_t part : {voxel.x, voxel.y, voxel.z}) {
        key = (key + static_cast<std::uint32_t>(part)) * 0x9e3779b97f4a7c15;
        key ^= key >> 29U;
    }
    return static_cast<std::uint32_t>(key >> 16U);
}

float levelness_of(const Body& body) {
    const auto squared = [](auto entry) { return static_cast<float>(entry) * static_cast<float>(entry); };
    const float upwards = squared(body.diagonal[1]) + squared(body.off[0]) + squared(body.off[2]);
    const float all = upwards + squared(body.diagonal[0]) + squared(body.diagonal[2]) + squared(body.off[0]) +
                      2 * squared(body.off[1]) + squared(body.off[2]);
    return all > 0 ? upwards / all : 0;
}

}  // namespace

void CellContents::count(const PlacedBody& placed, std::uint64_t sign, const CellGrid& grid,
                         std::vector<CellId>& changed) {
    const auto whole = [](float area) {
        return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::min(area, 0x1p40F)));
    };
    const Body& body = placed.body;
    const float area_of_weight = body.area * placed.share_of_weight();
    const std::uint64_t one_leaf = whole(body.area / std::max<float>(body.blades, 1));
    const float levelness = levelness_of(body);
    if (body.blades == 0 && body.area > 0) wood_count_ += sign;
    for (const Piece piece : placed.pieces) {
        Sums& sums = sums_[piece.cell()];
        const std::uint64_t area = whole(area_of_weight * piece.weight());
        sums.area += sign * area;
        sums.squares += sign * area * std::min(area, one_leaf);
        sums.level_area += sign * whole(area_of_weight * piece.weight() * levelness);
        sums.pieces += static_cast<std::uint32_t>(sign);
        const CellId named_by = (body.blades > 1 ? piece : placed.pieces.front()).cell();
        if (area > 0)
            grains_[piece.cell()].signature +=
                static_cast<std::uint32_t>(sign) * signature_of(body, grid.voxel_of(named_by));
        if (!std::exchange(sums.is_changed, true)) changed.push_back(piece.cell());
    }
}

void CellContents::take_in(BodyLists removed, BodyLists added, const CellGrid& grid,
                           std::vector<CellId>& changed) {
    grow_column(grid.id_count(), sums_);
    grow_column(grid.id_count(), grains_);
    for (const BodyList* list : removed)
        list->for_each([&](const PlacedBody& placed) { count(placed, ~std::uint64_t{0}, grid, changed); });
    for (const BodyList* list : added)
        list->for_each([&](const PlacedBody& placed) { count(placed, 1, grid, changed); });
}

bool CellContents::settle(CellId cell) {
    constexpr double most_faces = 2000;
    Sums& sums = sums_[cell];
    sums.is_changed = false;
    const auto area = static_cast<double>(sums.area);
    if (area > most_faces * Spacing::units_in_face)
        throw InvalidInput(
            fmt::format("the limbs in one cell have more than {} times its area; spread them out, or use a "
                        "larger cell or plot",
                        most_faces));
    grains_[cell].lone = area > 0 ? static_cast<float>(static_cast<double>(sums.squares) / (area * area)) : 1;
    return sums.pieces > 0;
}

double CellContents::levelness(CellId cell) const {
    const Sums& sums = sums_[cell];
    return sums.area > 0 ? static_cast<double>(sums.level_area) / static_cast<double>(sums.area) : 0;
}

}  // namespace meristem::detail::radiation

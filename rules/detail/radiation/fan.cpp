#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/rules/detail/radiation/fan.h>

#include <cmath>

namespace meristem::detail::radiation {
namespace {

// Loops over lanes are not unrolled, which would keep them out of vector instructions.

// The area that a piece of weight 1 turns to each direction.
[[gnu::always_inline]] inline Lanes turned_area(const PlacedBody& placed, const Fan::Products& products) {
    const Body& body = placed.body;
    const float xx = body.diagonal[0];
    const float yy = body.diagonal[1];
    const float zz = body.diagonal[2];
    const float yz = body.off[0];
    const float zx = body.off[1];
    const float xy = body.off[2];
    const std::array squared{xx * xx + xy * xy + zx * zx, xy * xy + yy * yy + yz * yz,
                             zx * zx + yz * yz + zz * zz, xy * zx + yz * (yy + zz),
                             xy * yz + zx * (xx + zz),    zx * yz + xy * (xx + yy)};
    const float scale = body.area / Body::full_root * placed.share_of_weight();
    Lanes areas;
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const float sum = (squared[0] * products[0][lane] + squared[1] * products[1][lane]) +
                          (squared[2] * products[2][lane] + squared[3] * products[3][lane]) +
                          (squared[4] * products[4][lane] + squared[5] * products[5][lane]);
        areas[lane] = scale * std::sqrt(sum > 0 ? sum : 0);
    }
    return areas;
}

// A body gets light by the very numbers with which it takes it, so that none is lost to rounding.
[[gnu::always_inline]] inline std::int32_t whole_cover(float area) {
    constexpr float most = 0x1.fp30F;
    // It is never negative, and lround is no vector instruction.
    // NOLINTNEXTLINE(bugprone-incorrect-roundings)
    return static_cast<std::int32_t>((area < most ? area : most) + 0.5F);
}

MERISTEM_WIDEST_VECTORS void add_cover(const BodyList& list, std::uint32_t sign,
                                       const Fan::Products& products, Fan::Cell* cells) {
    list.for_each([&](const PlacedBody& placed) {
        const Lanes areas = turned_area(placed, products);
        for (const Piece piece : placed.pieces) {
            auto& cover = cells[index_of(piece.cell())].cover;
            const float weight = piece.weight();
#pragma GCC unroll 1
            for (std::size_t lane = 0; lane < lanes; ++lane)
                cover[lane] += sign * static_cast<std::uint32_t>(whole_cover(areas[lane] * weight));
        }
    });
}

MERISTEM_WIDEST_VECTORS void add_light(std::span<const PlacedBody> bodies, const Fan::Products& products,
                                       const Lanes& strengths, const Fan::Cell* cells,
                                       Lanes* __restrict sums) {
    for (const PlacedBody& placed : bodies) {
        const Lanes areas = turned_area(placed, products);
        Lanes& sum = *sums++;
        for (const Piece piece : placed.pieces) {
            const Lanes& light = cells[index_of(piece.cell())].light;
            const float weight = piece.weight();
#pragma GCC unroll 1
            for (std::size_t lane = 0; lane < lanes; ++lane)
                sum[lane] +=
                    static_cast<float>(whole_cover(areas[lane] * weight)) * light[lane] * strengths[lane];
        }
    }
}

MERISTEM_WIDEST_VECTORS void catch_shares(std::size_t count, const float* __restrict depths,
                                          float* __restrict lone_then_share) {
    for (std::size_t i = 0; i < count; ++i)
        lone_then_share[i] = caught_over_depth(depths[i], lone_then_share[i]);
}

}  // namespace

/// One tube's cells, and the stages in which they take its light. Cells with one signature are one stage.
struct Fan::Passage {
    std::span<const CellId> cells;
    std::vector<std::uint32_t> stage_of_cell;
    std::vector<float> depths;
    std::vector<float> shares;  ///< See caught_over_depth.
};

Fan::Fan(std::span<const Direction> directions, const Spacing& spacing)
    : directions_(directions.begin(), directions.end()) {
    for (std::size_t lane = 0; lane < size(); ++lane) {
        const Vec3& way = directions[lane].way;
        tubes_.emplace_back(directions[lane], spacing);
        const std::array products{way.x * way.x,     way.y * way.y,     way.z * way.z,
                                  2 * way.y * way.z, 2 * way.z * way.x, 2 * way.x * way.y};
        for (std::size_t i = 0; i < products.size(); ++i)
            products_[i][lane] = static_cast<float>(products[i]);
        strengths_[lane] = static_cast<float>(directions[lane].share / way.y);
    }
}

void Fan::follow(const CellGrid& grid) {
    grow_column(grid.id_count(), cells);
    for (Tubes& tubes : tubes_) tubes.lay_through(grid.bounds());
}

void Fan::take_in(BodyLists removed, BodyLists added) {
    for (const BodyList* list : removed) add_cover(*list, ~0U, products_, cells.data());
    for (const BodyList* list : added) add_cover(*list, 1, products_, cells.data());
}

void Fan::gather(std::span<const PlacedBody> bodies, std::span<Lanes> sums) const {
    add_light(bodies, products_, strengths_, cells.data(), sums.data());
}

Lanes Fan::met_in(CellId cell) const {
    Lanes met;
    for (std::size_t lane = 0; lane < lanes; ++lane)
        met[lane] = static_cast<float>(cells[cell].cover[lane]) * cells[cell].light[lane] * strengths_[lane];
    return met;
}

float Fan::depth_of_unit(std::size_t lane, const Tube& tube) const {
    return static_cast<float>(1 /
                              (directions_[lane].way.y * tubes_[lane].run_of(tube) * Spacing::units_in_face));
}

void Fan::pass(std::size_t lane, const Tube& tube, const CellContents& contents, Passage& passage) const {
    const std::size_t count = passage.cells.size();
    if (passage.depths.size() < count) {
        passage.stage_of_cell.resize(count);
        passage.depths.resize(count);
        passage.shares.resize(count);
    }
    const float unit = depth_of_unit(lane, tube);
    // On its own, this loop has the memory of many cells on the way at once.
    for (std::size_t i = 0; i < count; ++i) {
        const Grain& grain = contents.grain(passage.cells[i]);
        passage.depths[i] = unit * static_cast<float>(cells[passage.cells[i]].cover[lane]);
        passage.shares[i] = grain.lone;
        passage.stage_of_cell[i] = grain.signature;
    }
    std::uint32_t stages = 0;
    std::uint32_t signature = 0;
    for (std::size_t i = 0; i < count; ++i) {
        if (std::exchange(signature, passage.stage_of_cell[i]) == passage.stage_of_cell[i] && stages > 0) {
            passage.depths[stages - 1] += passage.depths[i];
        } else {
            passage.depths[stages] = passage.depths[i];
            passage.shares[stages++] = passage.shares[i];
        }
        passage.stage_of_cell[i] = stages - 1;
    }
    catch_shares(stages, passage.depths.data(), passage.shares.data());
}

void Fan::trace(std::size_t lane, const Damage& damage, const CellGrid& grid, const CellContents& contents,
                RelitCells& relit, std::vector<CellId>& news) {
    Passage passage;
    tubes_[lane].for_each(damage, grid, [&](const Tube& tube, std::span<const CellId> in_tube) {
        passage.cells = in_tube;
        pass(lane, tube, contents, passage);
        double left = 1;
        std::uint32_t stage = 0;
        for (std::size_t i = 0; i < passage.cells.size(); ++i) {
            if (passage.stage_of_cell[i] != stage) {
                left *= std::max(1 - double{passage.depths[stage]} * passage.shares[stage], 0.0);
                ++stage;
            }
            const CellId cell = passage.cells[i];
            // Slow subnormal numbers stay out.
            float light = left > 1e-20 ? static_cast<float>(left) * passage.shares[stage] : 0;
            if (!open.empty()) light *= open[cell][lane];
            if (std::exchange(cells[cell].light[lane], light) != light) relit.mark(cell, news);
        }
    });
}

double Fan::passed_to(std::size_t lane, const Voxel& voxel, double into, const CellGrid& grid,
                      const CellContents& contents) const {
    thread_local Passage passage;
    thread_local std::vector<CellId> storage;
    const Tube tube = tubes_[lane].tube_at(voxel);
    passage.cells = tubes_[lane].cells_of(tube, grid, storage);
    pass(lane, tube, contents, passage);
    const float unit = depth_of_unit(lane, tube);
    double left = 1;
    double at_stage = 1;
    for (std::size_t i = 0; i < passage.cells.size(); ++i) {
        const Voxel& other = grid.voxel_of(passage.cells[i]);
        if (other != voxel && !tubes_[lane].is_met_before(other, voxel)) break;
        if (i > 0 && passage.stage_of_cell[i] != passage.stage_of_cell[i - 1]) at_stage = left;
        const double depth = double{unit} * cells[passage.cells[i]].cover[lane];
        left -= at_stage * depth * passage.shares[passage.stage_of_cell[i]] * (other == voxel ? into : 1);
    }
    return std::max(left, 0.0);
}

}  // namespace meristem::detail::radiation

#pragma once

#include <meristem/rules/detail/radiation/cell_grid.h>
#include <meristem/rules/detail/radiation/directions.h>

#include <functional>
#include <span>

namespace meristem::detail::radiation {

struct Tube {
    std::int32_t along = 0;
    std::int32_t across = 0;
};

/// What has to be traced again: the tubes through some voxels.
struct Damage {
    std::vector<Voxel> voxels{};
    /// If they are many, they are all voxels that have a cell, from the top down, and these are their cells.
    std::vector<CellId> cells{};

    [[nodiscard]] static Damage of(std::vector<Voxel> voxels, const CellGrid& grid);
    [[nodiscard]] static Damage of_all(const CellGrid& grid);
};

/// Light from one direction, as parallel tubes that fill space: each voxel lies in just one. So a change in
/// a cell reaches only the cells behind it in that tube, and no light is lost or counted twice.
///
/// In each layer a tube takes a run of voxels, which is longer for low light. From layer to layer it shifts
/// by the light's true slope. All tubes spend equally long in each layer, as Beer's law needs.
class Tubes {
public:
    Tubes(const Direction& direction, const Spacing& spacing);

    [[nodiscard]] Tube tube_at(const Voxel& voxel) const { return locate(voxel).first; }
    using Visit = std::function<void(const Tube&, std::span<const CellId>)>;
    /// Visits each damaged tube once, with what `cells_of` would give.
    void for_each(const Damage& damage, const CellGrid& grid, const Visit& visit) const;
    /// Its voxels in each layer, and so its footprint on the ground.
    [[nodiscard]] std::int32_t run_of(const Tube& tube) const {
        return start_of(tube.along + 1) - start_of(tube.along);
    }
    /// Call it with the grid's bounds before `cells_of`, whenever they may have changed.
    void lay_through(const VoxelBox& box);
    /// In the order in which the light meets them. They lie in `storage`.
    [[nodiscard]] std::span<const CellId> cells_of(const Tube& tube, const CellGrid& grid,
                                                   std::vector<CellId>& storage) const;
    /// For two voxels of one tube.
    [[nodiscard]] bool is_met_before(const Voxel& first, const Voxel& second) const;

private:
    /// Slopes are fixed-point numbers of voxels for each layer.
    static constexpr int fraction_bits = 16;

    /// Numbers the tubes of a rectangle.
    struct Range;

    /// Also how many voxels of its run the light meets later.
    [[nodiscard]] std::pair<Tube, std::int32_t> locate(const Voxel& voxel) const;
    static void sort_into_tubes(const Damage& damage, std::span<const Tube> tubes,
                                std::span<const std::uint8_t> steps, const Range& range, const Visit& visit);
    /// Along the main axis, counted towards the light.
    [[nodiscard]] std::int32_t along_of(const Voxel& voxel) const;
    /// The same from the start of tube 0 in its layer.
    [[nodiscard]] std::int32_t place_of(const Voxel& voxel) const;
    [[nodiscard]] std::int32_t start_of(std::int32_t tube) const;
    [[nodiscard]] std::int32_t shift_along(std::int32_t layer) const;
    [[nodiscard]] std::int32_t shift_across(std::int32_t layer, std::int32_t step, std::int32_t run) const;
    [[nodiscard]] Voxel voxel_at(std::int32_t along, std::int32_t layer, std::int32_t across) const;
    /// The lowest and highest layers in which it can be within the box.
    [[nodiscard]] std::pair<std::int32_t, std::int32_t> layers_within(const Tube& tube,
                                                                      const VoxelBox& box) const;

    Voxel period_;
    bool is_along_x_ = true;
    bool is_mirrored_ = false;
    std::int64_t slope_along_ = 0;
    std::int64_t slope_across_ = 0;
    std::int64_t phase_along_ = 0;
    std::int32_t run_ = 1;  ///< In a plot that it does not divide, some tubes have one more.
    /// These three are 0 without a plot.
    std::int32_t period_along_ = 0;
    std::int32_t period_across_ = 0;
    std::int32_t count_along_ = 0;
    /// For each step of a run of `run_`, and then of one more.
    std::vector<std::int64_t> drifts_;
    /// For both lengths of run: a tube's voxels in the layers of `laid_`, as offsets from its place in layer
    /// 0.
    std::array<std::vector<Voxel>, 2> steps_;
    VoxelBox laid_;
};

}  // namespace meristem::detail::radiation

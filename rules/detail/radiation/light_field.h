#pragma once

#include <meristem/framework/world_system.h>
#include <meristem/rules/detail/radiation/obstacles.h>
#include <meristem/rules/detail/radiation/scattering.h>

#include <cmath>

namespace meristem::detail::radiation {

/// What arrives at a body or a point from straight out of the sky or the beam, each for 1 on level ground.
struct View {
    BySource<double> level{};  ///< On a level surface there: the share of the sky, and the sunlit share.
    BySource<Vec3> pull{};     ///< The directions, each times its light.
};

/// The light in all cells. It follows from the bodies that are in it, and not from how they came there.
class LightField {
public:
    LightField(const RadiationSettings& settings, const Terrain& terrain);

    [[nodiscard]] const Spacing& spacing() const { return spacing_; }
    [[nodiscard]] const CellGrid& grid() const { return grid_; }
    [[nodiscard]] bool has_wood() const { return contents_.has_wood(); }
    [[nodiscard]] std::size_t bytes_in_cell() const;

    /// @name Changing it
    /// Nothing else may be asked between any of these and `trace`.
    /// @{
    [[nodiscard]] CellId cell_at(const Voxel& voxel);
    void take_in(BodyLists removed, BodyLists added, const WorldView& world);
    /// `all` are the bodies that are in it now.
    void turn_beam(std::span<const Direction> directions, BodyLists all, const WorldView& world);
    /// Follows the light through what has changed, and returns how many cells that was.
    std::size_t trace(const WorldView& world);
    /// @}

    /// @name What the last `trace` has changed
    /// @{
    [[nodiscard]] bool may_be_relit(const VoxelBox& box) const { return grid_.has_mark(box, relit_.round()); }
    [[nodiscard]] bool is_relit(const PlacedBody& placed) const {
        return std::ranges::any_of(placed.pieces,
                                   [this](Piece piece) { return relit_.contains(piece.cell()); });
    }
    /// @}

    /// The light that meets a body, in Spacing's units of area.
    struct Catch {
        BySource<float> all{};
        float direct = 0;  ///< Of the beam's, what no leaf has scattered.
    };
    void gather(std::span<const PlacedBody> bodies, std::vector<Catch>& catches) const;
    [[nodiscard]] View view_from(const PlacedBody& placed) const;
    /// Quick in a cell, where it is the view of all that the cell holds.
    [[nodiscard]] View view_from(const Vec3& point) const;

    /// The share of the sky on level ground there.
    [[nodiscard]] double sky_at(const Vec3& point) const;
    /// What a sensor would get from each of the source's directions if there were no plants.
    [[nodiscard]] std::vector<double> past_obstacles(const Sensor& sensor, std::size_t source) const;
    /// What it does get, given that.
    [[nodiscard]] BySource<double> on_sensor(const Sensor& sensor,
                                             const BySource<std::vector<double>>& unshaded) const;

    /// Over all cells, in Spacing's units of area.
    struct Budget {
        BySource<double> first_caught{};
        BySource<double> caught_again{};
        Scattering::Flux leaving{};
    };
    [[nodiscard]] Budget budget() const;

private:
    [[nodiscard]] std::vector<Fan> fans_of(std::span<const Direction> directions) const;
    void find_open(std::size_t source, std::vector<CellId> cells, const WorldView& world);
    void scatter(std::vector<Voxel> changed, std::vector<CellId>& relit, const WorldView& world);
    [[nodiscard]] BySource<float> first_catch(CellId cell) const;
    void look_from(const Vec3& point, std::size_t source, View& view) const;
    /// The voxel, and the share of it that is above the point.
    [[nodiscard]] std::pair<Voxel, double> place_of(const Vec3& point) const;

    Spacing spacing_;
    Obstacles obstacles_;
    CellGrid grid_;
    CellContents contents_;
    BySource<std::vector<Fan>> fans_;
    std::optional<Scattering> scattering_;
    RelitCells relit_;
    std::vector<CellId> changed_;
    std::vector<CellId> fresh_;  ///< Made since the last trace.
    bool has_beam_turned_ = false;
};

/// Adds up areas to the same sum in any order.
class AreaSum {
public:
    void add(double units) { steps_ += std::llround(units * steps_in_unit); }
    [[nodiscard]] double value() const { return static_cast<double>(steps_) / steps_in_unit; }

private:
    static constexpr double steps_in_unit = 0x1p12;
    std::int64_t steps_ = 0;
};

}  // namespace meristem::detail::radiation

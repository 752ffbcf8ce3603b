#pragma once

#include <meristem/rules/detail/radiation/fan.h>

namespace meristem::detail::radiation {

/// The same for light from the sky and from the beam, each for 1 on level ground.
template <class T>
using BySource = std::array<T, 2>;
inline constexpr std::size_t of_sky = 0;
inline constexpr std::size_t of_beam = 1;

/// Light that plants reflect or let through. It goes on along four slanting directions, up and down, and in
/// each tube all its bounces are added up at once. In an even canopy that is the two-stream model.
class Scattering {
public:
    static constexpr std::size_t ways = lanes / 2;

    /// In Spacing's units of area.
    struct Flux {
        BySource<double> down{};
        BySource<double> up{};
    };

    Scattering(const LeafOptics& optics, const Spacing& spacing);

    [[nodiscard]] static std::size_t bytes_in_cell() { return sizeof(Cell) + sizeof(Fan::Cell); }
    void grow(std::size_t id_count) { grow_column(id_count, cells_); }
    /// Light that the cell catches for the first time. True if that is news.
    bool set_first_catch(CellId cell, const BySource<float>& caught) {
        return std::exchange(cells_[cell].caught, caught) != caught;
    }
    void trace(std::size_t way, const Damage& damage, const CellGrid& grid, const CellContents& contents,
               RelitCells& relit, std::vector<CellId>& news);

    /// What leaves the plants by way of this cell, for the ground and for the sky.
    [[nodiscard]] Flux leaving(CellId cell) const;
    /// On a unit of level area in that voxel, so far down it.
    [[nodiscard]] Flux flux_at(const Voxel& voxel, double into, const CellGrid& grid,
                               const CellContents& contents) const;

    /// Each direction has two lanes: one in the first half for the sky's light, and one for the beam's.
    Fan fan;

private:
    struct Cell {
        BySource<float> caught{};
        /// Only a tube's last cell has the first, and its first cell the second.
        Lanes to_ground{};
        Lanes to_sky{};
    };
    struct Layer;

    /// Gives one layer more than there are cells: the last is below them all.
    void solve(std::size_t way, const Tube& tube, std::span<const CellId> cells, const CellContents& contents,
               std::vector<Layer>& layers) const;

    LeafOptics optics_;
    IdVector<CellId, Cell> cells_;
};

}  // namespace meristem::detail::radiation

#pragma once

#include <meristem/rules/detail/radiation/body.h>

#include <algorithm>

namespace meristem::detail::radiation {

/// How finely the stuff in a cell is divided.
struct Grain {
    /// 1 over the number of leaves that it is made of: 1 for a single leaf, and near 0 for dust.
    float lone = 0;
    /// The same in two cells that hold only parts of the same large leaves or stems.
    std::uint32_t signature = 0;
};

/// The share of a tube's light that a cell catches, over its `depth`: the area in the way, over the tube's
/// cross-section. Dust follows Beer's law, while a single leaf cannot shade itself. For leaves at random, the
/// mean over cells is then Beer's law, whatever their size.
[[gnu::always_inline]] inline float caught_over_depth(float depth, float lone) {
    // (e^x - 1) / x, by a series for x / 4 and two doublings.
    const float quarter = std::min(depth, 60.0F) / 4;
    float ratio =
        1 + quarter * (1.0F / 2 + quarter * (1.0F / 6 + quarter * (1.0F / 24 + quarter * (1.0F / 120))));
    ratio *= 1 + quarter * ratio / 2;
    ratio *= 1 + quarter * ratio;
    const float as_dust = ratio / (1 + depth * ratio);
    return as_dust + lone * (1 / std::max(depth, 1.0F) - as_dust);
}

/// What each cell holds, whatever the direction. Sums are integers, so taking a body out is exact.
class CellContents {
public:
    /// Adds the cells that it touches to `changed`, each once until `settle`.
    void take_in(BodyLists removed, BodyLists added, const CellGrid& grid, std::vector<CellId>& changed);
    /// Works out the cell's grain. False if it is empty. Throws InvalidInput if it holds too much to count.
    bool settle(CellId cell);

    [[nodiscard]] const Grain& grain(CellId cell) const { return grains_[cell]; }
    /// About the mean squared cosine of its leaves' inclination.
    [[nodiscard]] double levelness(CellId cell) const;
    [[nodiscard]] bool has_wood() const { return wood_count_ > 0; }

    static constexpr std::size_t bytes_in_cell = 48;

private:
    struct Sums {
        std::uint64_t area = 0;
        std::uint64_t squares = 0;  ///< Each piece's area times that of one of its leaves.
        std::uint64_t level_area = 0;
        std::uint32_t pieces = 0;
        bool is_changed = false;
    };
    static_assert(sizeof(Sums) + sizeof(Grain) <= bytes_in_cell);

    /// A `sign` of -1 wraps round, as unsigned numbers do.
    void count(const PlacedBody& placed, std::uint64_t sign, const CellGrid& grid,
               std::vector<CellId>& changed);

    IdVector<CellId, Sums> sums_;
    IdVector<CellId, Grain> grains_;
    std::uint64_t wood_count_ = 0;
};

}  // namespace meristem::detail::radiation

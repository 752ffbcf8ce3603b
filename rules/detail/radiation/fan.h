#pragma once

#include <meristem/rules/detail/radiation/cell_contents.h>
#include <meristem/rules/detail/radiation/directions.h>
#include <meristem/rules/detail/radiation/tubes.h>

#include <atomic>

namespace meristem::detail::radiation {

inline constexpr std::size_t lanes = 8;
using Lanes = std::array<float, lanes>;

/// Notes the cells whose light has changed in one round. Several threads may mark at once.
class RelitCells {
public:
    void start_round(std::size_t id_count) {
        grow_column(id_count, rounds_);
        ++round_;
    }
    [[nodiscard]] std::uint32_t round() const { return round_; }
    /// Adds it to `news` unless it has been marked already.
    void mark(CellId cell, std::vector<CellId>& news) {
        const std::atomic_ref<std::uint32_t> last(rounds_[cell]);
        if (last.load(std::memory_order_relaxed) != round_ &&
            last.exchange(round_, std::memory_order_relaxed) != round_)
            news.push_back(cell);
    }
    /// Not while any thread marks.
    [[nodiscard]] bool contains(CellId cell) const { return rounds_[cell] == round_; }

private:
    IdVector<CellId, std::uint32_t> rounds_;
    std::uint32_t round_ = 0;
};

/// Up to eight directions, side by side for vector instructions, with what each meets in every cell.
class Fan {
public:
    /// One cache line.
    struct alignas(64) Cell {
        /// The area that its bodies turn that way, in Spacing's units.
        std::array<std::uint32_t, lanes> cover{};
        /// What a unit of that area gets, as a share of what it would get in the open.
        Lanes light{};
    };

    Fan(std::span<const Direction> directions, const Spacing& spacing);

    [[nodiscard]] std::size_t size() const { return directions_.size(); }
    [[nodiscard]] const Direction& direction(std::size_t lane) const { return directions_[lane]; }
    [[nodiscard]] const Tubes& tubes(std::size_t lane) const { return tubes_[lane]; }

    /// Makes room for all its cells.
    void follow(const CellGrid& grid);
    void take_in(BodyLists removed, BodyLists added);
    /// Adds the light that each of these bodies meets to its sums, by direction.
    void gather(std::span<const PlacedBody> bodies, std::span<Lanes> sums) const;
    /// The same for all that is in the cell.
    [[nodiscard]] Lanes met_in(CellId cell) const;

    /// A cell's `cover` times this is its depth.
    [[nodiscard]] float depth_of_unit(std::size_t lane, const Tube& tube) const;
    /// Follows the light down the damaged tubes. Marks the cells whose light that changes.
    void trace(std::size_t lane, const Damage& damage, const CellGrid& grid, const CellContents& contents,
               RelitCells& relit, std::vector<CellId>& news);
    /// The share that plants let through to a voxel, and through that share of the voxel itself.
    [[nodiscard]] double passed_to(std::size_t lane, const Voxel& voxel, double into, const CellGrid& grid,
                                   const CellContents& contents) const;

    IdVector<CellId, Cell> cells;
    /// The share of each direction that terrain and shapes leave open; empty if there are none.
    IdVector<CellId, Lanes> open;

    /// The squares and doubled products of the directions' coordinates, in the order of a Body's matrix.
    using Products = std::array<Lanes, 6>;

private:
    struct Passage;
    /// Fills in the stages of its cells.
    void pass(std::size_t lane, const Tube& tube, const CellContents& contents, Passage& passage) const;

    std::vector<Direction> directions_;
    std::vector<Tubes> tubes_;
    Products products_{};
    Lanes strengths_{};  ///< On a surface that faces each direction, for light of 1 on level ground.
};

}  // namespace meristem::detail::radiation

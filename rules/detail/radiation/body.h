#pragma once

#include <meristem/rules/detail/radiation/cell_grid.h>

#include <span>

namespace meristem::detail::radiation {

/// Limbs are kept in chunks of neighbouring slots.
inline constexpr std::size_t limbs_in_chunk = 256;

/// All of one limb's leaves, or all its wood, as light meets it.
struct Body {
    static constexpr float full_root = 254;

    float area = 0;  ///< In Spacing's units: one side of the leaves, or the wood's greatest silhouette.
    /// A symmetric matrix. Times a direction, its length is the share of `area` that is turned that way.
    std::array<std::uint8_t, 3> diagonal{};
    std::array<std::int8_t, 3> off{};  ///< yz, zx and xy.
    std::uint8_t limb = 0;             ///< Within its chunk.
    std::uint8_t blades = 0;           ///< 0 for wood.

    friend bool operator==(const Body&, const Body&) = default;
    template <class Archive>
    void fields(Archive& archive) {
        archive(area, diagonal[0], diagonal[1], diagonal[2], off[0], off[1], off[2], limb, blades);
    }
};

/// The part of a body that lies in one voxel, before that has a cell.
struct Spot {
    static constexpr std::uint32_t most_weight = 32;

    Voxel voxel;
    std::uint8_t weight = 1;
    bool is_last = false;  ///< Of its body.

    template <class Archive>
    void fields(Archive& archive) {
        archive(voxel.x, voxel.y, voxel.z, weight, is_last);
    }
};

/// The same in a cell.
class Piece {
public:
    Piece(CellId cell, const Spot& spot)
        : bits_(static_cast<std::uint32_t>(cell) << 6U | (spot.weight - 1U) << 1U |
                (spot.is_last ? 1U : 0U)) {}

    [[nodiscard]] CellId cell() const { return static_cast<CellId>(bits_ >> 6U); }
    [[nodiscard]] float weight() const {
        return static_cast<float>((bits_ >> 1U & (Spot::most_weight - 1)) + 1);
    }
    [[nodiscard]] bool is_last() const { return (bits_ & 1U) != 0; }

    friend bool operator==(const Piece&, const Piece&) = default;

private:
    std::uint32_t bits_;
};

struct PlacedBody {
    const Body& body;
    std::span<const Piece> pieces;

    /// Times a piece's weight, it is the piece's share of the body.
    [[nodiscard]] float share_of_weight() const {
        float sum = 0;
        for (const Piece piece : pieces) sum += piece.weight();
        return 1 / sum;
    }
};

/// Bodies, with their pieces one after another.
struct BodyList {
    std::vector<Body> bodies;
    std::vector<Piece> pieces;

    template <class Visit>
    [[gnu::always_inline]] void for_each(Visit visit) const {
        const Piece* next = pieces.data();
        for (const Body& body : bodies) {
            const Piece* const first = next;
            while (!(next++)->is_last()) {
            }
            visit(PlacedBody{body, {first, next}});
        }
    }
};

using BodyLists = std::span<const BodyList* const>;

/// What some limbs of one chunk have become. All processes learn it.
struct ChunkChange {
    PlantId plant{};
    std::uint32_t chunk = 0;
    std::vector<std::uint8_t> limbs{};  ///< Rising. One that is gone has no body.
    std::vector<Body> bodies{};         ///< In that order, and a limb's leaves before its wood.
    std::vector<Spot> spots{};

    [[nodiscard]] Slot slot_of(std::uint8_t limb) const {
        return static_cast<Slot>(chunk * limbs_in_chunk + limb);
    }

    template <class Archive>
    void fields(Archive& archive) {
        archive(plant, chunk, limbs, bodies, spots);
    }
};

}  // namespace meristem::detail::radiation

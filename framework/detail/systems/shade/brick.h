#pragma once

#include <meristem/framework/ids.h>

#include <array>
#include <cstdint>
#include <vector>

namespace meristem::detail {

struct Voxel : std::array<std::int32_t, 3> {
    // An array's own comparison calls memcmp.
    friend bool operator==(const Voxel& a, const Voxel& b) {
        return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
    }
};

/// A cube of the shadow grid's voxels.
struct Brick {
    static constexpr std::int32_t side = 8;
    static constexpr std::size_t volume = std::size_t{side} * side * side;
    /// Half the size of its address, for each limb to keep. A removed brick's goes to another.
    enum class Id : std::uint32_t { none };
    /// A voxel's number within its brick.
    enum class Place : std::uint16_t {};

    /// A plant's place in the grid's list. A dead plant's goes to another.
    enum class PlantPlace : std::uint32_t {};

    struct Resident {
        PlantPlace plant{};
        Slot slot{};
    };
    /// So much more opacity stands in a voxel than before.
    struct Change {
        Place place{};
        std::int64_t opacity = 0;
    };

    [[nodiscard]] static Voxel corner_of(const Voxel& voxel) {
        return {voxel[0] & -side, voxel[1] & -side, voxel[2] & -side};
    }
    [[nodiscard]] static Place place_of(const Voxel& voxel);
    [[nodiscard]] Voxel voxel_at(Place place) const {
        const auto number = static_cast<std::int32_t>(place);
        return {corner[0] + number % side, corner[1] + number / (side * side),
                corner[2] + number / side % side};
    }

    void add_change(const Change& change);
    /// Leaves one change for each voxel in which they do not cancel out.
    void merge_changes();
    /// For its voxels that touch this one: takes from the sum each one's shade, times its offset.
    void add_slope_around(const Voxel& middle, std::array<std::int64_t, 3>& sum) const;

    Voxel corner{};
    Id id = Id::none;
    /// Apart from the rest, since allocators would round the two up by a quarter.
    std::vector<std::int64_t> shade = std::vector<std::int64_t>(volume);
    /// While limbs are being moved, also those that have left.
    std::vector<Resident> residents;
    std::vector<Change> changes;
    bool is_dirty = false;
    bool is_changed = false;
    bool has_leavers = false;
    bool is_in_slab = false;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/plant/slot_set.h>
#include <meristem/framework/geometry.h>
#include <meristem/framework/world.h>

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

namespace meristem::detail {

class PlantState;

/// The shade that all plants cast, in voxels, after Palubicki et al. (2009): a pyramid of shadow under each
/// caster. Sums are integers, so removal is exact and the order of updates cannot matter.
class ShadowGrid {
public:
    /// Throws InvalidInput if a setting is out of range.
    explicit ShadowGrid(const LightSettings& settings);

    /// Follows limbs of the plant that were born, moved, changed in kind or removed.
    void update(PlantState& plant, const SlotSet& changed);
    /// Writes the light of every limb on which the updates may have changed it.
    void deliver();

    /// From 0 to 1.
    [[nodiscard]] double light_at(const Vec3& point) const;
    /// Towards the brighter of the voxels around the point, at most 1 long; zero where all are alike.
    [[nodiscard]] Vec3 brighter_side(const Vec3& point) const;

private:
    static constexpr int brick_side = 8;
    using Voxel = std::array<std::int32_t, 3>;

    struct VoxelHash {
        std::size_t operator()(const Voxel& voxel) const;
    };

    struct Resident {
        PlantState* plant = nullptr;
        Slot slot{};
        friend bool operator==(const Resident&, const Resident&) = default;
    };

    struct Brick {
        std::array<std::int64_t, std::size_t{brick_side} * brick_side * brick_side> shade{};
        std::vector<Resident> residents;
        bool is_dirty = false;
    };

    struct Placement {
        Voxel voxel{};
        bool present = false;
        bool casts = false;
        friend bool operator==(const Placement&, const Placement&) = default;
    };

    [[nodiscard]] Voxel voxel_of(const Vec3& point) const;
    [[nodiscard]] static Voxel brick_of(const Voxel& voxel);
    [[nodiscard]] static std::size_t place_in_brick(const Voxel& voxel);
    [[nodiscard]] std::int64_t shade_in(const Voxel& voxel) const;
    [[nodiscard]] static double light_under(std::int64_t shade);
    Brick& touch(const Voxel& voxel);
    void cast(const Voxel& from, std::int64_t sign);

    double cell_;
    std::vector<std::int64_t> layers_;  ///< The shade in each voxel so many below the caster.
    std::unordered_map<Voxel, Brick, VoxelHash> bricks_;
    std::vector<Brick*> dirty_;
    IdVector<PlantId, IdVector<Slot, Placement>> placements_;
};

}  // namespace meristem::detail

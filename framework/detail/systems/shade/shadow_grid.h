#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/detail/systems/shade/brick.h>
#include <meristem/framework/detail/systems/shade/light_roles.h>
#include <meristem/framework/detail/systems/shade/shadow_slab.h>
#include <meristem/framework/geometry.h>
#include <meristem/framework/world_system.h>

#include <limits>
#include <map>
#include <unordered_map>
#include <vector>

namespace meristem::detail {

class PlantState;
class Threads;
class WorldState;

/// The shade that all plants cast, in voxels, after Palubicki et al. (2009): a pyramid of shadow under each
/// caster. Sums are integers, so removal is exact and the order of updates cannot matter.
class ShadowGrid final : public WorldSystem {
public:
    /// A limb's opacity counts in steps of one over this.
    static constexpr std::int32_t opacity_steps = 1024;

    /// Throws InvalidInput if a setting is out of range.
    explicit ShadowGrid(const LightSettings& settings);

    /// Follows the limbs that were born, moved, changed in kind, given other light or removed. Then writes
    /// the light of every limb, of any plant, on which that has changed it.
    void run(Phase phase, WorldView& world) override;
    void add_plant(PlantView plant, WorldView& world) override;
    [[nodiscard]] bool can_be_divided() const override { return true; }

    /// For limbs from a snapshot, which already have their light. The grid itself is never saved.
    void rebuild(WorldState& world);

    /// From 0 to 1.
    [[nodiscard]] double light_at(const Vec3& point) const;
    /// Towards the brighter of the voxels around the point, at most 1 long; zero where all are alike. Throws
    /// InvalidInput if only another process knows.
    [[nodiscard]] Vec3 brighter_side(const Vec3& point) const;

private:
    struct VoxelHash {
        std::size_t operator()(const Voxel& voxel) const;
    };
    struct GridPlace {
        Brick::Id brick = Brick::Id::none;  ///< Unless the limb is in the grid.
        Brick::Place place{};
        std::uint16_t opacity = 0;
    };
    /// The ground, in voxels, on which a process knows the light. It only grows.
    struct Window {
        std::int32_t low_x = std::numeric_limits<std::int32_t>::max();
        std::int32_t high_x = std::numeric_limits<std::int32_t>::min();
        std::int32_t low_z = low_x;
        std::int32_t high_z = high_x;
        bool has_casters = false;

        void include(const Voxel& voxel, std::int32_t margin);
        [[nodiscard]] bool meets(const Voxel& corner, std::int32_t side, std::int32_t margin) const;
        friend bool operator==(const Window&, const Window&) = default;
        template <class Archive>
        void fields(Archive& archive) {
            archive(low_x, high_x, low_z, high_z, has_casters);
        }
    };
    struct Move {
        Slot slot{};
        Voxel voxel{};
        std::uint16_t opacity = 0;
        bool is_present = false;
    };
    /// The limbs on which one rule's attribute has to change.
    struct NewLight {
        LightSensor sensor;
        std::vector<Slot> slots{};
        std::vector<double> lights{};
    };
    /// What the grid knows of one plant.
    struct PlantShadowState {
        PlantState* plant = nullptr;
        const LightRoles* roles = nullptr;
        IdVector<Slot, GridPlace> placements{};
        SlotSet slots_to_relight{};  ///< Limbs whose light may have changed.
    };
    using PlantPlace = Brick::PlantPlace;

    [[nodiscard]] Voxel voxel_of(const Vec3& point) const;
    [[nodiscard]] static double light_under(std::int64_t shade);
    Brick& touch(const Voxel& voxel);

    /// False if there was nothing to do.
    bool follow(WorldState& world);
    void move_limbs(std::span<PlantState* const> plants, WorldState& world);
    [[nodiscard]] PlantPlace place_of(PlantState& plant);
    [[nodiscard]] std::vector<Move> list_moves(PlantShadowState& state);
    void carry_out(PlantPlace plant, const Move& move);
    void forget_leavers(Brick& brick) const;
    void forget_if_dead(const PlantState& plant);
    void note_change(const GridPlace& placement, std::int64_t sign);
    void cast_shadows(Threads& threads);
    /// The slabs are by the height of their bricks.
    void reach_out(const Brick& source, std::map<std::int32_t, ShadowSlab>& slabs);
    void deliver(WorldState& world);
    void tidy_dirty_bricks();
    [[nodiscard]] std::vector<NewLight> find_new_light(PlantShadowState& state) const;
    void write_new_light(PlantState& plant, const std::vector<NewLight>& news) const;
    void widen_window(const Voxel& voxel);
    void check_known(const Voxel& voxel) const;
    [[nodiscard]] std::map<Brick::Place, std::int64_t> own_opacities_in(const Brick& brick) const;
    void cross_borders(WorldState& world);

    double cell_;
    std::vector<std::int64_t> layers_;  ///< The shade in each voxel so many below the caster.
    std::unordered_map<Voxel, Brick, VoxelHash> bricks_;
    IdVector<Brick::Id, Brick*> bricks_by_id_{nullptr};
    std::vector<Brick::Id> free_ids_;
    Brick* last_touched_ = nullptr;
    std::vector<Brick*> dirty_;
    std::vector<Brick*> changed_;
    IdVector<PlantPlace, PlantShadowState> plants_;
    std::unordered_map<PlantId, PlantPlace> places_;
    std::vector<PlantPlace> free_places_;
    std::map<const SpeciesModel*, LightRoles> roles_;
    Window window_;
    std::vector<Window> windows_;  ///< Of all processes; empty in a world that is not divided.
};

}  // namespace meristem::detail

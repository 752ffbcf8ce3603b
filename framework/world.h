#pragma once

#include <meristem/framework/calendar.h>
#include <meristem/framework/change_set.h>
#include <meristem/framework/insect_species.h>
#include <meristem/framework/plant.h>
#include <meristem/framework/species.h>
#include <meristem/framework/team.h>
#include <meristem/framework/terrain.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace meristem {

class WorldSystem;

namespace detail {
class WorldState;
}

/// The shadow grid. A limb that casts shade takes `shade` from the light in its voxel, and `falloff` times
/// less from each voxel of each wider square below that.
struct LightSettings {
    double cell = 1.0;  ///< A voxel's side: about an internode.
    int depth = 6;      ///< In voxels.
    double shade = 0.2;
    double falloff = 2.0;
};

struct WorldSettings {
    std::uint64_t seed = 1;
    double dt = 1.0;
    std::size_t max_limbs = 10'000'000;  ///< Limbs removed in a tick count until it ends.
    int threads = 0;                     ///< 0 uses every core. The result does not depend on it.
    bool sleep = true;                   ///< False tries every rule on every limb, with the same result.
    /// In a world with rules in continuous time, the tick that would pass this time stops at it.
    std::optional<double> until{};
    std::size_t max_insects = 1'000'000;
    LightSettings light{};
    Terrain terrain{};
    /// Set by a scene that is divided among processes: see Team.
    std::shared_ptr<Team> team{};
    /// For outputs, pictures and rule classes. Formulas go by their species': see Species::set_calendar.
    std::optional<Calendar> calendar{};
    std::optional<Site> site{};
};

/// The work that a tick did.
struct TickCost {
    std::size_t visited = 0;  ///< Times that a rule was tried on a limb.
    std::size_t moved = 0;    ///< Limbs whose pose changed, newborn ones included.
};

struct RuleTally {
    std::string species;
    std::string name;
    std::uint64_t fired = 0;
    Cuttings removed{};
};

/// Plants and the clock that they share. Use it from one thread at a time.
class World {
public:
    /// Throws InvalidInput if a setting is out of range.
    explicit World(const WorldSettings& settings = {});
    World(World&& other) noexcept;
    World& operator=(World&& other) noexcept;
    ~World();

    /// The reference lasts as long as the world. The position is taken as it is, whatever the terrain.
    Plant& add_plant(const Species& species, const Vec3& position = {});

    /// Removes all its limbs, as Plant::fell does. Its id stays valid, and is never given out again.
    Cuttings remove_plant(PlantId id) { return plant(id).fell(); }
    /// It first acts in the next tick. The reference lasts until the end of the tick in which it dies.
    /// Throws InvalidInput if the limb is gone, its plant is no host, or a formula is wrong.
    Insect& add_insect(const InsectSpecies& species, LimbId limb, double along = 0);
    /// Adds state that plants share: see <meristem/framework/world_system.h>. Throws InvalidInput if the name
    /// is taken.
    WorldSystem& add_system(const std::string& name, std::unique_ptr<WorldSystem> system);
    /// One that was added so, or by a key of the scene; otherwise null. A reload replaces the scene's.
    [[nodiscard]] WorldSystem* find_system(const std::string& name) const;
    /// Something for pictures to show that is no plant, in world space.
    void add_prop(const Part& part);

    /// Advances the clock by dt, runs the systems and the rules, updates poses and publishes the change
    /// set. Throws GrowthError if a rule fails; the world can then be read, but not ticked again.
    void tick();
    /// Ticks until the tick count is `last`.
    void run_to(Tick last);
    /// Ticks until the time is at least `time`; exactly that, in a world with rules in continuous time.
    void run_until(double time);
    /// Updates poses and publishes the edits made since the last tick, without advancing the clock.
    void settle();

    /// From now on, a tick asks this now and then, from any of its threads, and throws TickAbandoned once it
    /// holds. The world is then half changed: it cannot be ticked or saved.
    void abandon_tick_when(std::function<bool()> condition);

    /// From now on, change sets list a limb as recoloured when this attribute changes.
    void watch(const std::string& attribute);

    [[nodiscard]] const WorldSettings& settings() const;
    [[nodiscard]] Tick ticks() const;
    [[nodiscard]] double time() const;

    /// Every plant ever added, in order, including any that has lost all its limbs. In a divided world, this
    /// process's own.
    [[nodiscard]] std::vector<const Plant*> plants() const;
    /// Throws InvalidInput if there is no such plant.
    [[nodiscard]] Plant& plant(PlantId id);
    [[nodiscard]] const Plant& plant(PlantId id) const;
    /// Null if the limb has been removed.
    [[nodiscard]] const Limb* find(LimbId id) const;
    [[nodiscard]] std::size_t limb_count() const;

    /// The living ones, oldest first.
    [[nodiscard]] std::vector<const Insect*> insects() const;
    [[nodiscard]] const std::vector<Part>& props() const;
    /// The props, and what the systems draw.
    [[nodiscard]] std::vector<Part> scenery() const;
    /// The way to the sun, if a system knows where that stands.
    [[nodiscard]] std::optional<Vec3> sun() const;
    /// In the shadow grid, from 0 to 1, as of the last tick or `settle`.
    [[nodiscard]] double light_at(const Vec3& point) const;

    [[nodiscard]] const ChangeSet& changes() const;
    /// The limbs that edits have borne since then, which no change set has listed yet.
    [[nodiscard]] std::vector<LimbId> unlisted_births() const;
    [[nodiscard]] TickCost last_tick() const;
    /// How often each rule of each planted species has fired.
    [[nodiscard]] std::vector<RuleTally> rule_tallies() const;
    /// Covers the clock, the systems, and every plant's position, structure, ages and attributes; no setting.
    [[nodiscard]] std::uint64_t hash() const;

    /// Lends the world's threads to jobs 0 to `count` - 1, which may read the world but not change it.
    void in_parallel(std::size_t count, const std::function<void(std::size_t)>& job) const;
    [[nodiscard]] int thread_count() const;

private:
    friend class detail::WorldState;
    std::unique_ptr<detail::WorldState> state_;
};

}  // namespace meristem

#pragma once

#include <meristem/framework/archive.h>
#include <meristem/framework/plant_view.h>
#include <meristem/framework/system_type.h>
#include <meristem/framework/world.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace meristem {

/// When a world runs its systems. A tick is: refresh, before_rules, the rules, after_rules, refresh,
/// end_of_tick. Within a phase the built-in systems go first, and the others in the order of their adding.
enum class Phase {
    /// Bring up to date what limbs sense. This also runs after edits and events, and after a snapshot is
    /// opened, so running it twice must be the same as running it once.
    refresh,
    before_rules,  ///< Act on the plants, and let a tick's time pass.
    after_rules,   ///< Take up what rules have asked for.
    end_of_tick,   ///< Record. Whatever a system changes now, others see in the next tick.
};

/// A world as one of its systems sees it. Do not keep one beyond the call that gave it to you.
class WorldView {
public:
    WorldView(detail::WorldState& world, const WorldSystem& system) : world_(&world), system_(&system) {}

    [[nodiscard]] const WorldSettings& settings() const;
    [[nodiscard]] Tick tick() const;
    [[nodiscard]] double time() const;
    /// The length of this tick, which is less than the settings' if the run stops within it.
    [[nodiscard]] double dt() const;

    /// Nothing if it has no limbs left, or another process holds it.
    [[nodiscard]] std::optional<PlantView> plant(PlantId id) const;
    /// For cuts and other changes of structure. Throws InvalidInput where `plant` gives nothing.
    [[nodiscard]] Plant& edit(PlantId id) const;
    /// The hidden attribute that expressions read as SYSTEM.NAME: see SystemType::value. The system sets it.
    /// Throws InvalidInput if there is none of that name.
    [[nodiscard]] AttributeId value(PlantView plant, std::string_view name) const;
    /// Whether a formula of the plant's species, or a scene's measure or insect, reads that value. If not, it
    /// need not be set.
    [[nodiscard]] bool is_read(PlantView plant, std::string_view name) const;
    /// As PlantView::set, but `for_each_change` does not report it to this system. If it meets a rule's
    /// request, that rule has fired on the limbs.
    void deliver(PlantView plant, AttributeId attribute, std::span<const Slot> slots,
                 std::span<const double> values, std::optional<RuleId> rule = {}) const;

    /// From now on, `for_each_change` reports the plant's limbs that are born, move, change kind, are
    /// removed, or have one of these attributes written. At first it reports them all.
    void watch(PlantView plant, std::vector<AttributeId> attributes = {}) const;
    /// The same, and also limbs whose drawn shape may have changed.
    void watch_shapes(PlantView plant, std::vector<AttributeId> attributes = {}) const;
    /// Visits each watched plant that has changed since this system last asked, by rising id, with its poses
    /// up to date. A slot may be dead, or hold another limb than before. A plant stays awake until then.
    void for_each_change(const std::function<void(PlantView, std::span<const Slot>)>& visit) const;

    /// Visits the plants that take part in this tick, by rising id: all on which any rule has had a turn.
    void for_each_active(const std::function<void(PlantView)>& visit) const;

    /// For the profile: limbs that the system has looked at, besides those of `for_each_change`.
    void count_visited(std::size_t limbs) const;

    /// Runs jobs 0 to `count` - 1 on the world's threads. They may read plants, but not write to them.
    void in_parallel(std::size_t count, const std::function<void(std::size_t)>& job) const;

    /// For the built-in systems.
    [[nodiscard]] detail::WorldState& state() const { return *world_; }

private:
    detail::WorldState* world_;
    const WorldSystem* system_;
};

/// State that plants share, such as shade, insects or water in the soil. Registry::add_system gives a
/// subclass a key in scenes; each world of such a scene gets a copy of one object, made from that key.
///
/// The world calls it on one thread. InvalidInput from it stops the run, and names the system.
class WorldSystem {
public:
    WorldSystem() = default;
    WorldSystem(const WorldSystem&) = default;
    WorldSystem& operator=(const WorldSystem&) = delete;
    virtual ~WorldSystem() = default;

    virtual void run(Phase phase, WorldView& world) = 0;
    /// For each plant that comes into the world, and for all again after `restore` or a reload of the scene.
    /// This is the place to watch it.
    virtual void add_plant(PlantView /*plant*/, WorldView& /*world*/) {}

    /// Writes all that `restore` needs to go on exactly. A reload hands the state on in the same way.
    virtual void save(ArchiveWriter& /*out*/, WorldView& /*world*/) {}
    /// Must read all that `save` wrote, and throw InvalidInput if that does not fit the settings.
    virtual void restore(ArchiveReader& /*in*/, WorldView& /*world*/) {}
    /// Its part of World::hash; by default, a hash of what `save` writes.
    [[nodiscard]] virtual std::uint64_t hash(WorldView& world);

    /// Adds what pictures and exported meshes are to show of it, in world space.
    virtual void draw(std::vector<Part>& /*parts*/) const {}

    /// The way to the sun, if the system knows where that stands. Pictures then have it there.
    [[nodiscard]] virtual std::optional<Vec3> sun() const { return std::nullopt; }

    /// Whether it gives the same result when plants are divided among processes. Each process then has a
    /// copy, which reaches the others through WorldSettings::team. The hashes of all are added up. All are
    /// asked to save, and all restore what the first one wrote.
    [[nodiscard]] virtual bool can_be_divided() const { return false; }
};

}  // namespace meristem

#pragma once

#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/engine/active_plants.h>
#include <meristem/framework/detail/engine/census.h>
#include <meristem/framework/detail/engine/division.h>
#include <meristem/framework/detail/engine/ordered_stages.h>
#include <meristem/framework/detail/engine/plant_finder.h>
#include <meristem/framework/detail/engine/plant_list.h>
#include <meristem/framework/detail/engine/planting_schedule.h>
#include <meristem/framework/detail/engine/profiler.h>
#include <meristem/framework/detail/engine/rule_counts.h>
#include <meristem/framework/detail/engine/system_list.h>
#include <meristem/framework/detail/engine/workspace.h>
#include <meristem/framework/world.h>

#include <memory>
#include <optional>
#include <set>
#include <vector>

namespace meristem::detail {

struct WorldRecord;

/// Holds the parts of a world, and runs them in the order of a tick.
class WorldState {
public:
    explicit WorldState(const WorldSettings& settings);
    WorldState(const WorldState&) = delete;
    WorldState& operator=(const WorldState&) = delete;
    ~WorldState() = default;

    [[nodiscard]] static WorldState& of(const World& world) { return *world.state_; }

    /// @name The parts
    /// @{
    [[nodiscard]] const WorldSettings& settings() const { return settings_; }
    /// For a reload. What the parts have been built from must stay as it is.
    [[nodiscard]] WorldSettings& settings_to_revise() { return settings_; }
    [[nodiscard]] const Clock& clock() const { return clock_; }
    [[nodiscard]] Census& census() { return census_; }
    [[nodiscard]] Threads& threads() { return threads_; }
    /// The calling thread's.
    [[nodiscard]] Workspace& workspace();
    [[nodiscard]] const PlantList& plants() const { return plants_; }
    [[nodiscard]] PlantList& plants() { return plants_; }
    [[nodiscard]] PlantFinder& finder() { return finder_; }
    [[nodiscard]] ActivePlants& active() { return active_; }
    [[nodiscard]] PlantingSchedule& schedule() { return schedule_; }
    [[nodiscard]] SystemList& systems() { return systems_; }
    [[nodiscard]] const Collectives& collectives() const { return collectives_; }
    [[nodiscard]] const Division& division() const { return division_; }
    /// Before anything is planted.
    void divide(std::vector<Load> loads) { division_ = Division(collectives_.size(), std::move(loads)); }
    /// @}

    /// @name The tick
    /// @{
    /// In a world with continuous rules, the tick stops at the time `limit` if it would pass it.
    void tick(std::optional<double> limit);
    void settle();
    /// Has the systems bring up to date what limbs sense.
    void refresh();
    /// Has the plant take part in the tick under way, or else in the next. During a pass it already does.
    void activate(PlantState& plant) {
        if (!plant.turn.active) active_.add(plant);
    }
    /// Takes in what a program has written to limbs' members. Whatever reads columns between ticks needs it.
    void sync_members();
    /// Throws TickAbandoned if the program wants that. Call it wherever a tick can take long; any thread may.
    void check_abandoned() const {
        if (mid_tick_ && should_abandon && should_abandon()) throw TickAbandoned();
    }
    /// Throws std::logic_error within a tick, and after one has failed.
    void check_usable() const;
    /// Null outside a tick, where time counts for nothing.
    [[nodiscard]] Profiler* tick_profiler() const { return mid_tick_ ? profiler.get() : nullptr; }
    [[nodiscard]] const ChangeSet& changes() const { return changes_; }
    [[nodiscard]] TickCost last_tick() const { return last_tick_; }
    void watch(const std::string& attribute) { watched_.insert(attribute); }
    [[nodiscard]] bool watches(std::string_view attribute) const { return watched_.contains(attribute); }
    /// @}

    /// @name New plants: new_plants.cpp
    /// @{
    /// Throws InvalidInput if the world is divided, and a rule of the species needs all of it.
    void check_divisible(const SpeciesModel& species) const;
    /// Gives it its id, and bears its start. Null if it stands on another process's ground.
    PlantState* add_plant(PlantOrigin origin);
    /// The same for one that belongs to no entry of a scene's `plants`.
    PlantState* add_plant(const Species& species, const Vec3& position);
    /// Makes a plant of a branch that has been detached. It stays with its parent's process.
    void plant_fragment(PlantId parent, std::size_t number, const Vec3& foot);
    /// For a plant from a snapshot. Call `introduce_all` after the last.
    PlantState* enter(const PlantHeader& header, std::unique_ptr<PlantState> plant);
    /// Has stages and systems meet all plants afresh.
    void introduce_all();
    /// @}

    /// @name Dead plants: deaths.cpp
    /// @{
    /// Has all processes learn which plants have died, and how many limbs the others hold.
    void sync_deaths_and_counts();
    /// What rules had done to the plants that have died.
    [[nodiscard]] const RuleCountsByName& counts_of_dead() const { return counts_of_dead_; }
    /// @}

    /// All but its plants and systems.
    void save(WorldRecord& record, SpeciesNumbering& species);
    /// The first step in filling a new world from a snapshot.
    void restore_totals(const WorldRecord& record);

    std::vector<Part> props;
    bool keeps_traces = false;
    std::function<bool()> should_abandon;
    std::unique_ptr<Profiler> profiler;  ///< Null unless a program has asked for a profile.

private:
    PlantState* admit(const PlantHeader& header, std::unique_ptr<PlantState> plant);
    void introduce(PlantState& plant);
    void note_species(const SpeciesModel& species);
    void run_rules();
    void count_work();
    void publish();
    void inherit_counts(PlantState& dead);
    void free_dead_plants();

    WorldSettings settings_;
    Clock clock_;
    Census census_;
    Threads threads_;
    Collectives collectives_;
    Division division_;
    PlantList plants_;
    PlantFinder finder_{plants_.headers};
    ActivePlants active_;
    OrderedStages stages_;
    PlantingSchedule schedule_{*this};
    SystemList systems_{*this};
    std::vector<PlantState*> dead_to_free_;
    RuleCountsByName counts_of_dead_;
    ChangeSet changes_;
    TickCost last_tick_;
    std::set<std::string, std::less<>> watched_;
    bool flows_ = false;
    bool mid_tick_ = false;
};

}  // namespace meristem::detail

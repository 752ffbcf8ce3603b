#pragma once

#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/engine/census.h>
#include <meristem/framework/detail/engine/division.h>
#include <meristem/framework/detail/engine/nursery.h>
#include <meristem/framework/detail/engine/plant_list.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/rule_counts.h>
#include <meristem/framework/detail/engine/workspace.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/detail/systems/insects/swarm.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>
#include <meristem/framework/world.h>

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace meristem::detail {

class ExtrusionRecorder;
struct WorldRecord;

/// Holds the plants and decides which of them a tick touches.
class WorldState {
public:
    explicit WorldState(const WorldSettings& settings);
    WorldState(const WorldState&) = delete;
    WorldState& operator=(const WorldState&) = delete;
    ~WorldState();

    [[nodiscard]] static WorldState& of(const World& world) { return *world.state_; }

    [[nodiscard]] const WorldSettings& settings() const { return settings_; }
    [[nodiscard]] const Clock& clock() const { return clock_; }
    [[nodiscard]] Census& census() { return census_; }
    [[nodiscard]] Swarm& swarm() { return swarm_; }
    [[nodiscard]] const ShadowGrid& shadows() const { return shadows_; }
    [[nodiscard]] Threads& threads() { return threads_; }
    [[nodiscard]] Workspace& workspace() { return threads_.workspace(); }
    [[nodiscard]] const PlantList& plants() const { return plants_; }
    [[nodiscard]] const Collectives& collectives() const { return collectives_; }
    [[nodiscard]] const Division& division() const { return division_; }
    /// Before anything is planted.
    void divide(std::vector<Load> loads) { division_ = Division(collectives_.size(), std::move(loads)); }
    /// Throws InvalidInput if the world is divided, and a rule of the species needs all of it.
    void check_divisible(const SpeciesModel& species) const;
    /// Has all processes learn which plants have died, and how many limbs the others hold.
    void sync_deaths_and_counts();
    /// What rules had done to the plants that have died.
    [[nodiscard]] const RuleCountsByName& counts_of_dead() const { return counts_of_dead_; }
    [[nodiscard]] const ChangeSet& changes() const { return changes_; }
    [[nodiscard]] TickCost last_tick() const { return last_tick_; }

    [[nodiscard]] Nursery& nursery() { return nursery_; }
    [[nodiscard]] EventQueue& event_queue() { return event_queue_; }

    /// Takes in what a program has written to limbs' members. Whatever reads columns between ticks needs it.
    void sync_members();
    /// Throws TickAbandoned if the program wants that. Call it wherever a tick can take long; any thread may.
    void check_abandoned() const {
        if (mid_tick_ && should_abandon && should_abandon()) throw TickAbandoned();
    }
    /// Throws std::logic_error within a tick, and after one has failed.
    void check_usable() const;
    /// Gives it its id, and bears its start. Null if it stands on another process's ground.
    PlantState* add_plant(PlantOrigin origin);
    /// The same for one that belongs to no entry of a scene's `plants`.
    PlantState* add_plant(const Species& species, const Vec3& position);
    /// Has everything that follows one version of a scene follow another. Throws GrowthError if it cannot.
    void adopt(const SceneContents& before, const SceneContents& after);
    void update_light();
    /// Makes a plant of a branch that has been detached. It stays with its parent's process.
    void plant_fragment(PlantId parent, std::size_t number, const Vec3& foot);

    void watch(const std::string& attribute) { watched_.insert(attribute); }
    [[nodiscard]] bool watches(std::string_view attribute) const { return watched_.contains(attribute); }

    /// Has the plant take part in the tick under way, or else in the next. During a pass it already does.
    void activate(PlantState& plant) {
        if (!plant.turn.active) enlist(plant);
    }

    /// In a world with continuous rules, the tick stops at the time `limit` if it would pass it.
    void tick(std::optional<double> limit);
    void settle();

    /// All but its plants.
    void save(WorldRecord& record, SpeciesNumbering& species);
    /// The first and the last step in filling a new world from a snapshot.
    void restore_totals(const WorldRecord& record);
    void admit_restored(std::vector<PlantHeader> headers, std::vector<std::unique_ptr<PlantState>> plants,
                        bool is_light_current);

    std::vector<Part> props;
    std::unique_ptr<ExtrusionRecorder> extrusion;
    bool keeps_traces = false;
    std::function<bool()> should_abandon;

private:
    /// All plants' n-th rules that read world totals run together, as stage n.
    struct Stage {
        std::vector<PlantState*> plants;
        /// The totals that waiting limbs went to sleep on.
        std::optional<WorldTotals> totals;
    };

    PlantState* admit(PlantHeader header, std::unique_ptr<PlantState> plant);
    void note_species(const SpeciesModel& species);
    void count_work();
    void note_rules(PlantState& plant);
    void enlist(PlantState& plant);
    void sort_active();
    void run_rules();
    void run_stage(std::size_t number);
    void publish();
    void dismiss_idle_plants();
    void inherit_counts(PlantState& dead);
    void free_dead_plants();

    WorldSettings settings_;
    Clock clock_;
    Census census_;
    Threads threads_;
    Collectives collectives_;
    Division division_;
    PlantList plants_;
    Swarm swarm_{*this};
    ShadowGrid shadows_;
    Nursery nursery_{*this};
    EventQueue event_queue_;
    std::vector<PlantState*> active_;
    std::vector<PlantState*> unburied_;
    RuleCountsByName counts_of_dead_;
    std::set<std::pair<Tick, PlantId>> alarms_;
    std::vector<Stage> stages_;
    ChangeSet changes_;
    TickCost last_tick_;
    std::set<std::string, std::less<>> watched_;
    bool flows_ = false;
    bool mid_tick_ = false;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/systems/insects/insect_records.h>
#include <meristem/framework/detail/systems/insects/insect_round.h>
#include <meristem/framework/detail/systems/insects/scene_insects.h>
#include <meristem/framework/world_system.h>

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

namespace meristem::detail {

/// A world's insects.
class Swarm final : public WorldSystem {
public:
    static constexpr const char* block_name = "insects";

    explicit Swarm(WorldState& world) : world_(world) {}

    [[nodiscard]] static Swarm& of(WorldState& world);

    /// Oldest first. Some may have died in this tick.
    [[nodiscard]] const std::vector<std::unique_ptr<Insect>>& insects() const { return insects_; }
    [[nodiscard]] WorldState& world() const { return world_; }

    /// Throws InvalidInput if the plant is no host, or there would be too many.
    Insect& add(const std::shared_ptr<const InsectModel>& model, PlantState& plant, Slot slot, double along,
                std::uint64_t key);
    /// What the other processes do meanwhile.
    void add_elsewhere(const std::shared_ptr<const InsectModel>& model);
    /// For an insect that has no parent and belongs to no release.
    [[nodiscard]] std::uint64_t next_key(const std::string& species) const;
    /// Checks the scene's species against the plants that there are, and makes the releases that are due.
    void schedule(const SceneInsects& scene);
    /// Has the insects follow another version of their scene. Throws InvalidInput if one cannot.
    void adopt(const SceneInsects& before, const SceneInsects& after);
    /// Before `restore`: what the saved insects may name, in their scene or else among a program's own.
    void expect(const SceneInsects& scene, std::vector<InsectSpecies> own);

    /// Before the rules, gives each its turns, and makes the releases and sprays that are due. Throws
    /// GrowthError.
    void run(Phase phase, WorldView& world) override;
    void save(ArchiveWriter& out, WorldView& world) override;
    void restore(ArchiveReader& in, WorldView& world) override;
    [[nodiscard]] std::uint64_t hash(WorldView& world) override;
    [[nodiscard]] bool can_be_divided() const override { return true; }

    /// @name For rounds, on any thread
    /// @{
    /// One that is on no limb yet, with the id that it will have if so many others are added before it.
    /// Throws InvalidInput if there would be too many.
    [[nodiscard]] std::unique_ptr<Insect> make(const std::shared_ptr<const InsectModel>& model,
                                               std::uint64_t key, std::size_t earlier) const;
    /// Each round is held only to its own births, so that the verdict does not depend on which goes first.
    /// This throws InvalidInput once all together are far beyond the budget, to spare the memory.
    void count_in_nursery();
    [[nodiscard]] const CompiledBehaviour& behaviour(const InsectModel& model, const SpeciesModel& plant);
    /// Of its life cycle, in its own unit of time.
    [[nodiscard]] double step_of(const InsectModel& model) const;
    /// One of the living hosts within range of a plant. `pick` is told how many there are, if any, and gives
    /// a place among them, by id.
    [[nodiscard]] std::optional<PlantId> pick_host(const InsectModel& model, PlantId from, double range,
                                                   bool may_be_same,
                                                   const std::function<std::size_t(std::size_t)>& pick);
    /// Picked by a fraction from 0 to 1.
    [[nodiscard]] static Slot some_limb(const PlantState& plant, double fraction);
    /// @}

private:
    /// In the order of their ids.
    [[nodiscard]] const std::vector<PlantId>& all_hosts(const InsectModel& model);
    void note_model(const std::shared_ptr<const InsectModel>& model);
    void check_budget(std::size_t count) const;
    [[nodiscard]] Calendar::Unit world_unit() const;

    /// @name turns.cpp
    /// @{
    void pass_tick();
    /// Within a tick, only those that have a life cycle.
    void free_dead(bool has_tick_ended);
    /// The world's time between a species' turns; 0 if it has one in each tick.
    [[nodiscard]] double pace_of(const InsectModel& model) const;
    /// Those that end after the first time, and by the second.
    void take_steps(double from, double to);
    /// One turn for all that go at that pace. False if no process has any.
    bool take_turns(const Period& period, double pace);
    /// Both return the parent of each newborn.
    std::vector<InsectId> take_turns_in_order(const Period& period, std::span<Insect* const> due);
    std::vector<InsectId> take_turns_by_plant(const Period& period, std::span<InsectsByLimb* const> hosts,
                                              std::size_t due);
    /// @}

    /// @name migration.cpp
    /// @{
    void number_newborn(InsectId last_before, std::vector<InsectId> parents);
    void land(const Period& period);
    /// @}

    /// @name releases.cpp
    /// @{
    [[nodiscard]] bool is_ready(const Release& release);
    void let_loose(std::size_t number, const Period& period);
    void spray(std::size_t number, const Period& period);
    /// @}

    [[nodiscard]] static InsectRecord record_of(const Insect& insect);
    Insect& revive(const InsectRecord& saved, const std::shared_ptr<const InsectModel>& model,
                   PlantState& host, Slot slot);

    WorldState& world_;
    std::vector<std::unique_ptr<Insect>> insects_;
    /// One for each plant's round. They outlast a round that fails, since its limbs still list their insects.
    std::vector<std::vector<InsectRound::Newborn>> nurseries_;
    std::atomic<std::size_t> in_nurseries_ = 0;
    InsectId last_id_{};
    std::vector<InsectSpecies> expected_;
    std::vector<std::optional<Release>> releases_;  ///< Those still to come.
    std::vector<Spray> sprays_;
    std::vector<std::shared_ptr<const InsectModel>> models_;  ///< Keeps the keys of `behaviours_` alive.

    std::mutex caches_;  ///< Guards the rest, and the world's PlantFinder, while rounds run side by side.
    std::map<std::pair<const InsectModel*, const SpeciesModel*>, CompiledBehaviour> behaviours_;
    /// By the species that they feed, as of one version of the world's PlantFinder.
    std::map<const InsectModel*, std::vector<PlantId>> all_hosts_;
    std::size_t hosts_version_ = 0;
    bool has_flyers_ = false;  ///< Whether any may have picked a host since the last landing.
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/systems/insects/insect_records.h>
#include <meristem/framework/detail/systems/insects/insect_state.h>
#include <meristem/framework/world_system.h>

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace meristem::detail {

struct SceneInsects;

/// Insects that a scene lets loose.
struct Release {
    std::shared_ptr<const InsectModel> model;
    double time = 0.0;  ///< They appear in the first tick that reaches it, and act from the next.
    std::size_t count = 1;
    std::optional<PlantId> plant;  ///< Otherwise each on a host picked at random.
    bool at_foot = false;          ///< Otherwise each on a limb picked at random.
    Location where;
};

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
    /// Checks the species against the plants that there are, and releases at once if it is time.
    void schedule(Release release);
    /// Has the insects follow another version of their scene. Throws InvalidInput if one cannot.
    void adopt(const SceneInsects& before, const SceneInsects& after);
    /// Before `restore`: the species and releases that the saved insects may name.
    void expect(std::vector<InsectSpecies> species, const std::vector<Release>& releases);

    /// Before the rules, gives each its turn, and makes the releases that are due. Throws GrowthError.
    void run(Phase phase, WorldView& world) override;
    void save(ArchiveWriter& out, WorldView& world) override;
    void restore(ArchiveReader& in, WorldView& world) override;
    [[nodiscard]] std::uint64_t hash(WorldView& world) override;
    [[nodiscard]] bool can_be_divided() const override { return true; }

    [[nodiscard]] const CompiledBehaviour& behaviour(const InsectModel& model, const SpeciesModel& plant);
    [[nodiscard]] const CompiledBehaviour& behaviour(const InsectState& insect) {
        return behaviour(*insect.model, insect.plant->species());
    }
    /// A formula's value for the insect, on its own limb unless another is given. Throws if it is not finite.
    [[nodiscard]] double evaluate(const Program& formula, InsectState& insect,
                                  std::optional<Slot> limb = std::nullopt);
    [[nodiscard]] double next_uniform(InsectState& insect) const;
    /// One of the living hosts within range of a plant, other than itself. `pick` is told how many there are,
    /// if any, and gives a place among them, by id.
    [[nodiscard]] std::optional<PlantId> pick_host(const InsectModel& model, PlantId from, double range,
                                                   const std::function<std::size_t(std::size_t)>& pick) const;
    /// Picked by a fraction from 0 to 1.
    [[nodiscard]] static Slot some_limb(const PlantState& plant, double fraction);

private:
    /// In the order of their ids.
    [[nodiscard]] const std::vector<PlantId>& all_hosts(const InsectModel& model) const;
    void take_turns();
    [[nodiscard]] bool is_ready(const Release& release) const;
    void take_turn(Insect& insect);
    /// With those on the limb that it has come to.
    void greet(Insect& insect);
    /// Has whatever goes wrong name the insect.
    void in_turn_of(Insect& insect, const std::function<void()>& action) const;
    void check_budget(std::size_t count) const;
    void number_newborn(InsectId last_before, std::vector<InsectId> parents);
    void land();
    [[nodiscard]] static InsectRecord record_of(const Insect& insect);
    Insect& revive(const InsectRecord& saved, const std::shared_ptr<const InsectModel>& model,
                   PlantState& host, Slot slot);
    void let_loose(const Release& release, std::size_t number);

    WorldState& world_;
    std::vector<std::unique_ptr<Insect>> insects_;
    InsectId last_id_{};
    std::vector<InsectSpecies> expected_;
    std::vector<std::optional<Release>> releases_;
    std::map<std::pair<const InsectModel*, const SpeciesModel*>, CompiledBehaviour> behaviours_;
    std::vector<std::shared_ptr<const InsectModel>> models_;  ///< Keeps the keys of `behaviours_` alive.
    /// By the species that they feed, as of one version of the world's PlantFinder.
    mutable std::map<const InsectModel*, std::vector<PlantId>> all_hosts_;
    mutable std::size_t hosts_version_ = 0;
    std::vector<double> values_;
    std::vector<LiveValues> live_;
    Registers registers_;
};

}  // namespace meristem::detail

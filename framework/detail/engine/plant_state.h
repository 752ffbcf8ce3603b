#pragma once

#include <meristem/framework/detail/engine/agenda.h>
#include <meristem/framework/detail/engine/fragment.h>
#include <meristem/framework/detail/engine/marked_children.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/engine/system_links.h>
#include <meristem/framework/detail/engine/trace.h>
#include <meristem/framework/detail/store/plant_store.h>
#include <meristem/framework/plant.h>

#include <any>
#include <atomic>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

class WorldState;
struct Workspace;

/// An L-system's globals and arrays.
using WordVariables = std::map<std::string, std::vector<double>, std::less<>>;

struct PlantOrigin {
    PlantId id{};
    std::shared_ptr<const SpeciesModel> species{};
    Pose foot{};
    std::uint64_t random_key = 0;
    IdVector<VariedId, double> parameters{};
};

/// Where a plant stands in its world's schedule.
struct PlantTurn {
    bool active = false;  ///< It takes part in the tick under way, or else in the next.
    RuleId next_rule{};
    Tick alarm = never;  ///< When it rejoins, if it is not active.
    std::size_t visited = 0;
    std::size_t moved = 0;
    std::size_t births = 0;
};

/// A store of limbs as part of a world. It hears of each change, and wakes the rules and systems that read
/// it.
class PlantState final : public PlantStore {
public:
    PlantState(WorldState& world, PlantOrigin origin);
    PlantState(const PlantState&) = delete;
    PlantState& operator=(const PlantState&) = delete;
    ~PlantState() override;

    /// Throws InvalidInput for a dead plant whose state has been freed.
    [[nodiscard]] static PlantState& of(const Plant& plant) { return plant.state(); }
    [[nodiscard]] static const PlantState& of(const PlantStore& store) {
        return static_cast<const PlantState&>(store);
    }
    [[nodiscard]] static const SpeciesModel& species_of(const Plant& plant);

    [[nodiscard]] static std::unique_ptr<Plant> new_facade(const PlantList& list, PlantId id,
                                                           PlantState* state) {
        return std::unique_ptr<Plant>(new Plant(list, id, state));
    }
    /// It is made when first asked for, by any thread.
    [[nodiscard]] Plant& facade() const;
    /// It lives on, as that of a plant without limbs. Null if nothing has asked for it.
    [[nodiscard]] std::unique_ptr<Plant> release_facade();
    [[nodiscard]] WorldState& world() const { return *world_; }
    [[nodiscard]] PlantOrigin origin() const;
    [[nodiscard]] std::uint64_t random_key() const { return random_key_; }
    [[nodiscard]] const SpeciesModel& species() const { return *species_; }
    [[nodiscard]] const std::shared_ptr<const SpeciesModel>& shared_species() const { return species_; }

    /// Whether it is a living limb of one of the rule's kinds.
    [[nodiscard]] bool is_covered(RuleId rule, Slot slot) const;
    /// Lists those of `limbs` that are, in rising order, less any newborn ones that the rule does not visit.
    /// For a rule of the whole plant, it lists the ground if there are any at all.
    void list_covered(RuleId rule, const SlotSet& limbs, std::vector<Slot>& slots) const;

    /// Both throw Census::OverBudget.
    void check_room(std::size_t births) const;
    void make_room(std::size_t births);
    /// The same for limbs that the world already had, which the budget has no say in.
    void make_room_for_arrivals(std::size_t limbs);

    /// Becomes a plant of the mapping's species, with all its limbs awake. Throws InvalidInput.
    void adopt(const SpeciesMapping& mapping, Workspace& workspace);
    /// Notes in the trace that the rule has changed these limbs, if the world keeps traces.
    void credit(RuleId rule, std::span<const Slot> slots);
    void credit(RuleId rule, const SlotSet& slots);

    /// What spares a rule work in its next turn. It is not saved, so the rule must be able to do without it.
    template <class Memory>
    [[nodiscard]] Memory& memory_of(RuleId rule) {
        std::any& held = memories_.edit()[rule];
        return held.has_value() ? *std::any_cast<Memory>(&held) : held.emplace<Memory>();
    }

    IdVector<RuleId, Agenda> agendas;
    PlantTurn turn;
    Lazy<Trace> trace;
    /// The rule that gets the credit for any change.
    std::optional<RuleId> acting;
    Lazy<std::vector<Fragment>> fragments;
    Lazy<WordVariables> variables;
    MarkedChildren marked_children;
    SystemLinks systems;

private:
    void on_resizing(AttributeId size, std::span<const Slot> slots, std::span<const double> values) override;
    void on_written(const WrittenLimbs& written) override;
    [[nodiscard]] bool is_watched(AttributeId attribute) const override;
    void on_variable_written(PlantVariableId id) override;
    void on_edit() override;
    void on_reshaped(Slot slot) override { systems.note_reshaped(slot); }
    void on_relinked(Topic topic, const SlotSet& slots) override;
    void on_converted(const SlotSet& slots) override;
    void on_destroyed(std::span<const Slot> slots) override;
    void on_settled(const SlotSet& moved, std::size_t count) override;

    WorldState* world_;
    std::shared_ptr<const SpeciesModel> species_;
    std::uint64_t random_key_;
    Lazy<std::map<RuleId, std::any>> memories_;
    mutable std::atomic<Plant*> facade_ = nullptr;
};

}  // namespace meristem::detail

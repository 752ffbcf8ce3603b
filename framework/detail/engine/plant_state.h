#pragma once

#include <meristem/framework/detail/engine/agenda.h>
#include <meristem/framework/detail/engine/fragment.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/engine/trace.h>
#include <meristem/framework/detail/store/change_log.h>
#include <meristem/framework/detail/store/column.h>
#include <meristem/framework/detail/store/limb_pool.h>
#include <meristem/framework/detail/store/poses.h>
#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/detail/systems/insects/insects_by_limb.h>
#include <meristem/framework/plant.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

class WorldState;
struct PlantRecord;
struct SpeciesMapping;
struct Workspace;
struct Write;

/// State that belongs to no limb: an L-system's globals and arrays.
using PlantVariables = std::map<std::string, std::vector<double>, std::less<>>;

struct PlantOrigin {
    PlantId id{};
    std::shared_ptr<const SpeciesModel> species{};
    Pose foot{};
    std::uint64_t random_key = 0;
    IdVector<VariedId, double> parameters{};
};

/// One that has fallen, and may become a plant at the end of the tick.
struct Seed {
    Vec3 place;
    std::uint64_t random_key = 0;
    double least_light = 0.0;
    double clearance = 0.0;
    RuleId rule{};  ///< The one that dropped it.
};

/// Where a plant stands in its world's schedule.
struct PlantTurn {
    bool active = false;  ///< It takes part in the tick under way, or else in the next.
    Tick alarm = never;   ///< When it rejoins, if it is not active.
    RuleId next_rule{};
    std::size_t visited = 0;
    std::size_t moved = 0;
    std::size_t births = 0;
};

/// All of one plant's state. Every change goes through here, so that it wakes the rules that read it and
/// reaches the change set.
///
/// Attributes live in columns, which expressions read in batches. One that a subclass holds in a data
/// member is mirrored: writes go through to the object, and `sync_members` brings back direct changes.
class PlantState {
public:
    PlantState(WorldState& world, PlantOrigin origin);
    PlantState(const PlantState&) = delete;
    PlantState& operator=(const PlantState&) = delete;
    ~PlantState();

    /// Throws InvalidInput for a dead plant whose state has been freed.
    [[nodiscard]] static PlantState& of(const Plant& plant) { return plant.state(); }
    [[nodiscard]] static const SpeciesModel& species_of(const Plant& plant);

    [[nodiscard]] static std::unique_ptr<Plant> new_facade(const PlantList& list, PlantId id,
                                                           PlantState* state) {
        return std::unique_ptr<Plant>(new Plant(list, id, state));
    }
    [[nodiscard]] Plant& facade() { return *facade_; }
    [[nodiscard]] const Plant& facade() const { return *facade_; }
    /// It lives on, as that of a plant without limbs.
    [[nodiscard]] std::unique_ptr<Plant> release_facade() {
        facade_->state_ = nullptr;
        return std::move(facade_);
    }
    [[nodiscard]] WorldState& world() const { return *world_; }
    /// The world's, except while an event within a tick is being carried out.
    [[nodiscard]] const Clock& clock() const { return *clock_; }
    void use_clock(const Clock& clock) { clock_ = &clock; }
    [[nodiscard]] const PlantOrigin& origin() const { return origin_; }
    [[nodiscard]] PlantId id() const { return origin_.id; }
    [[nodiscard]] std::uint64_t random_key() const { return origin_.random_key; }
    [[nodiscard]] const SpeciesModel& species() const { return *origin_.species; }
    [[nodiscard]] const std::shared_ptr<const SpeciesModel>& shared_species() const {
        return origin_.species;
    }
    [[nodiscard]] const KindTable& kinds() const { return origin_.species->kinds; }

    [[nodiscard]] Tree& tree() { return tree_; }
    [[nodiscard]] const Tree& tree() const { return tree_; }
    [[nodiscard]] const Poses& poses() const { return poses_; }
    [[nodiscard]] const Column& column(AttributeId attribute) const { return columns_[attribute]; }
    [[nodiscard]] KindId kind(Slot slot) const { return kind_[slot]; }
    [[nodiscard]] const SlotSet& limbs_of(KindId kind) const { return by_kind_[kind]; }
    [[nodiscard]] double birth_tick(Slot slot) const { return birth_tick_[slot]; }
    [[nodiscard]] std::span<const double> birth_ticks() const { return birth_tick_; }
    [[nodiscard]] std::span<const KindId> kinds_by_slot() const { return kind_; }
    [[nodiscard]] double parameter(VariedId id) const { return origin_.parameters[id]; }
    [[nodiscard]] const IdVector<VariedId, double>& parameters() const { return origin_.parameters; }
    [[nodiscard]] Angles angles(Slot slot) const;
    [[nodiscard]] Placement placement(Slot slot) const;
    /// As it will be after the next update.
    [[nodiscard]] Pose present_pose(Slot slot) const;
    /// Whether it is a living limb of one of the rule's kinds.
    [[nodiscard]] bool is_covered(RuleId rule, Slot slot) const;
    /// Lists those of `limbs` that are, in rising order, less any that are `left_out`.
    void list_covered(RuleId rule, const SlotSet& limbs, const SlotSet* left_out,
                      std::vector<Slot>& slots) const;
    /// It changes whenever any limb's kind, links or rank do.
    [[nodiscard]] std::uint64_t structure_version() const { return structure_version_; }
    /// Limbs born since poses were last updated, which rules do not visit yet.
    [[nodiscard]] const SlotSet& newborn() const { return newborn_; }
    /// The living slots, in rising order.
    [[nodiscard]] std::vector<Slot> slots() const;
    [[nodiscard]] LimbList list(std::span<const Slot> slots) const;
    [[nodiscard]] LimbId id_of(Slot slot) const { return {id(), tree_.serial(slot), slot}; }
    [[nodiscard]] bool contains(LimbId limb) const;
    /// Throws InvalidInput unless the limb is this plant's, and alive.
    [[nodiscard]] Slot slot_of(LimbId limb) const;
    /// "limb 7 (apex) of plant 0"
    [[nodiscard]] std::string describe(Slot slot) const;

    /// Says why the limb cannot take this value.
    [[nodiscard]] std::string refusal(AttributeId attribute, Slot slot, double value) const;

    /// Sees a member's latest value even before it is synchronised.
    [[nodiscard]] double get(AttributeId attribute, Slot slot) const;
    /// Both throw InvalidInput for an impossible value.
    void set(AttributeId attribute, Slot slot, double value);
    /// Skips dead limbs, and leaves the spans in no particular state.
    void set(AttributeId attribute, std::span<Slot> slots, std::span<const double> values);
    /// Writes the runs that it can copy as blocks, and moves the others to the list of single slots.
    void set_runs(AttributeId attribute, Write& write);
    [[nodiscard]] Limb& edit(Slot slot);
    /// For a program, which may write to the object at any time until the next tick.
    [[nodiscard]] Limb& lend(Slot slot);
    /// Takes in the members of the limbs that were edited since it last did.
    void sync_members();
    /// Has it look at this limb again. Looking at all that are lent, for each edit, would be quadratic.
    void recheck_if_lent(Slot slot);
    /// The same for all limbs that are lent too.
    void sync_lent_members();
    void end_loans();
    /// For a limb whose look depends on more than its attributes.
    void mark_reshaped(Slot slot) { changes_.reshaped.insert(slot); }

    /// @name The steps of `commit`
    /// @{
    /// Both throw Census::OverBudget.
    void check_room(std::size_t births) const;
    void make_room(std::size_t births);
    /// The same for limbs that the world already had, which the budget has no say in.
    void reserve(std::size_t limbs);
    /// Before the plant's first limb: these values, one for every attribute, take no memory until one
    /// differs.
    void expect(const IdVector<AttributeId, double>& values);
    /// Brings to life a slot that the tree has just added. `values` has one for every attribute; `written`
    /// names those whose columns may hold anything else.
    void create(Slot slot, KindId kind, const IdVector<AttributeId, double>& values,
                std::span<const AttributeId> written, double birth_tick);
    /// For different limbs, all of one kind.
    void convert(std::span<const Slot> slots, KindId kind, Workspace& workspace);
    void destroy(Slot slot);
    void announce_departures();
    /// Updates levels and orders, and wakes whatever reads the links. Empties `relinks`.
    void follow(Relinks& relinks, std::vector<Slot>& scratch);
    /// @}

    /// Updates poses, and has newborn limbs tried from the next pass on.
    void settle(std::vector<Slot>& scratch);
    /// All but its origin.
    void save(PlantRecord& record) const;
    /// Fills a new plant, and uses the record up. Throws InvalidInput.
    void restore(PlantRecord& record, const SpeciesMapping& mapping, bool wakes_all, Workspace& workspace);
    /// Becomes a plant of the mapping's species, with all its limbs awake. Throws InvalidInput.
    void adopt(const SpeciesMapping& mapping, Workspace& workspace);
    /// Notes in the trace that the rule has changed these limbs, if the world keeps traces.
    void credit(RuleId rule, std::span<const Slot> slots);
    /// Makes what has happened since the last call the published change set.
    void publish();
    [[nodiscard]] const ChangeLog& published() const { return published_; }
    /// What has happened since.
    [[nodiscard]] const ChangeLog& unpublished() const { return changes_; }

    IdVector<RuleId, Agenda> agendas;
    PlantTurn turn;
    Trace trace;
    /// The rule that gets the credit for any change.
    std::optional<RuleId> acting;
    InsectsByLimb riders;
    std::vector<Fragment> fragments;
    std::vector<Seed> seeds;
    PlantVariables variables;
    /// For an extrusion: each birth since it last looked, with the limb on its axis that it came from, or
    /// else the ground.
    std::vector<std::pair<Slot, Slot>> lineage;
    /// The part of the change set that the shadow grid has yet to take in.
    SlotSet light_dirty;

private:
    [[nodiscard]] Limb& object(Slot slot) const;
    void size_columns();
    void restore_columns(PlantRecord& record, const SpeciesMapping& mapping, std::span<const Slot> living);
    void adopt_fields(const KindTable& before, KindId former, std::span<const Slot> alike,
                      Workspace& workspace);
    void attach_object(Slot slot, KindId kind);
    void detach_object(Slot slot);
    void dilute(AttributeId size, std::span<const Slot> slots, std::span<const double> values);
    /// Checks a value and passes it through the member, if there is one. Returns what the limb then holds.
    double admit(AttributeId attribute, Slot slot, double value);
    void announce(AttributeId attribute, std::span<const Slot> slots);
    void announce_for_all(AttributeId attribute, const SlotSet& limbs);
    void wake_siblings(std::span<const Slot> slots, SlotSet& awake) const;
    void wake(Topic topic, std::span<const Slot> slots);

    WorldState* world_;
    const Clock* clock_;
    PlantOrigin origin_;
    std::unique_ptr<Plant> facade_;
    Tree tree_;
    Poses poses_;
    IdVector<AttributeId, Column> columns_;
    IdVector<Slot, KindId> kind_;
    IdVector<Slot, double> birth_tick_;
    IdVector<KindId, SlotSet> by_kind_;
    IdVector<KindId, LimbPool> pools_;
    SlotSet newborn_;
    SlotSet edited_;
    SlotSet lent_;
    SlotSet reranked_;
    std::uint64_t structure_version_ = 0;

    ChangeLog changes_;
    ChangeLog published_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/schema/dependencies.h>
#include <meristem/framework/detail/store/change_log.h>
#include <meristem/framework/detail/store/column.h>
#include <meristem/framework/detail/store/edits.h>
#include <meristem/framework/detail/store/limb_pool.h>
#include <meristem/framework/detail/store/poses.h>
#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/terrain.h>

#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

struct PlantRecord;
struct SpeciesMapping;

/// All that a store knows of what lies outside it.
struct StoreSetting {
    const KindTable* kinds = nullptr;
    const Clock* clock = nullptr;
    const Terrain* terrain = nullptr;
    Threads* threads = nullptr;
};

/// The limbs that a pass has written to one at a time, by attribute. Telling the observer of each write
/// would cost several times the write.
struct HeldWrites {
    IdVector<AttributeId, std::vector<Slot>> slots;
    std::vector<AttributeId> attributes;  ///< Those with any.
};

/// One plant's limbs: their links, kinds, attributes, poses and objects. It knows no rules and no world.
/// Every change goes through here, reaches the change log, and is reported to one observer, its subclass.
///
/// Attributes live in columns, which expressions read in batches. One that a limb class holds in a data
/// member is mirrored: writes go through to the object, and `sync_members` brings back direct changes.
class PlantStore : public Relatives {
public:
    PlantStore(PlantId id, const Pose& foot, IdVector<VariedId, double> parameters,
               const StoreSetting& setting);
    PlantStore(const PlantStore&) = delete;
    PlantStore& operator=(const PlantStore&) = delete;
    virtual ~PlantStore();

    [[nodiscard]] PlantId id() const { return id_; }
    [[nodiscard]] const KindTable& kinds() const { return *setting_.kinds; }
    /// The world's, except while an event within a tick is being carried out.
    [[nodiscard]] const Clock& clock() const { return *setting_.clock; }
    void use_clock(const Clock& clock) { setting_.clock = &clock; }
    [[nodiscard]] const Terrain& terrain() const { return *setting_.terrain; }
    [[nodiscard]] Threads& threads() const { return *setting_.threads; }

    /// @name Reading
    /// @{
    [[nodiscard]] Tree& tree() { return tree_; }
    [[nodiscard]] const Tree& tree() const { return tree_; }
    [[nodiscard]] const Poses& poses() const { return poses_; }
    [[nodiscard]] const Column& column(AttributeId attribute) const { return columns_[attribute]; }
    /// Sees a member's latest value even before it is synchronised.
    [[nodiscard]] double get(AttributeId attribute, Slot slot) const;
    [[nodiscard]] KindId kind(Slot slot) const { return kind_[slot]; }
    [[nodiscard]] const SlotSet& limbs_of(KindId kind) const { return by_kind_[kind]; }
    [[nodiscard]] double birth_tick(Slot slot) const { return birth_tick_[slot]; }
    [[nodiscard]] std::span<const double> birth_ticks() const { return birth_tick_; }
    [[nodiscard]] std::span<const KindId> kinds_by_slot() const { return kind_; }
    [[nodiscard]] double parameter(VariedId id) const { return parameters_[id]; }
    [[nodiscard]] const IdVector<VariedId, double>& parameters() const { return parameters_; }
    [[nodiscard]] Angles angles(Slot slot) const;
    [[nodiscard]] Placement placement(Slot slot) const;
    /// As it will be after the next update.
    [[nodiscard]] Pose present_pose(Slot slot) const;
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
    [[nodiscard]] Slot slot_of(const Limb& limb) const {
        return limb.plant_ == this && tree_.alive(limb.slot_) ? limb.slot_ : slot_of(limb.id());
    }
    /// "limb 7 (apex) of plant 0"
    [[nodiscard]] std::string describe(Slot slot) const;
    /// Says why the limb cannot take this value.
    [[nodiscard]] std::string refusal(AttributeId attribute, Slot slot, double value) const;
    /// @}

    /// @name Writing attributes
    /// An impossible value throws InvalidInput.
    /// @{
    [[gnu::always_inline]] void set(AttributeId attribute, Slot slot, double value) {
        // What a rule class mostly does, and what needs no further check: no class holds these in members.
        const bool is_plain = attribute <= core::wounds && value > 0 && value < HUGE_VAL && !reports_growth;
        if (held_ != nullptr && is_plain) return hold(attribute, slot, value);
        set_with_checks(attribute, slot, value);
    }
    /// Skips dead limbs, and leaves the spans in no particular state.
    void set(AttributeId attribute, std::span<Slot> slots, std::span<const double> values);
    /// Writes the runs that it can copy as blocks, and moves the others to the list of single slots.
    void set_runs(AttributeId attribute, Write& write);
    /// Single writes still take effect at once, but are reported together by `report_held_writes`.
    void hold_writes(HeldWrites& held) {
        if (held.slots.size() < columns_.size()) held.slots.resize(columns_.size());
        held_ = &held;
    }
    void report_held_writes();
    /// For a limb whose look depends on more than its attributes.
    void mark_reshaped(Slot slot) { changes_.reshaped.insert(slot); }
    /// @}

    /// @name Writing to limbs' objects
    /// @{
    [[nodiscard]] Limb& edit(Slot slot);
    /// For a program, which may write to the object at any time until the next tick.
    [[nodiscard]] Limb& lend(Slot slot);
    /// Takes in the members of the limbs that were edited since it last did.
    void sync_members();
    /// The same for these limbs, whose objects are at hand. So few stay in the cache from member to member.
    static constexpr std::size_t most_synced_at_once = 256;
    void sync_members(std::span<const Slot> slots, std::span<const Limb* const> limbs);
    /// Has it look at this limb again. Looking at all that are lent, for each edit, would be quadratic.
    void recheck_if_lent(Slot slot);
    /// The same for all limbs that are lent too.
    void sync_lent_members();
    void end_loans();
    /// @}

    /// @name Changing the structure: the steps of `commit`
    /// @{
    void reserve(std::size_t limbs);
    /// Before the plant's first limb: these values, one for every attribute, take no memory until one
    /// differs.
    void expect(const IdVector<AttributeId, double>& values);
    /// Brings to life a slot that the tree has just added. `values` has one for every attribute; `written`
    /// names those whose columns may hold anything else.
    void create(Slot slot, KindId kind, const IdVector<AttributeId, double>& values,
                std::span<const AttributeId> written, double birth_tick);
    /// For different limbs, all of one kind.
    void convert(std::span<const Slot> slots, KindId kind, Write& scratch);
    void destroy(std::span<const Slot> slots);
    /// Updates levels and orders, and reports the new links. Empties `relinks`.
    void follow(Relinks& relinks, std::vector<Slot>& scratch);
    /// Takes in members and updates poses. No limb is newborn afterwards.
    void settle(std::vector<Slot>& scratch);
    /// @}

    /// Makes what has happened since the last call the published change set.
    void publish();
    [[nodiscard]] const ChangeLog& published() const { return published_; }
    /// What has happened since.
    [[nodiscard]] const ChangeLog& unpublished() const { return changes_; }

    /// @name For snapshots and reloading
    /// All but the first throw InvalidInput.
    /// @{
    void save_limbs(PlantRecord& record) const;
    /// Fills a new store, and uses the record's columns up.
    void restore_limbs(PlantRecord& record, const SpeciesMapping& mapping, std::vector<Slot>& scratch);
    /// Renumbers kinds and attributes as the mapping's species does. Returns the limbs by their former kinds.
    IdVector<KindId, SlotSet> adopt_kinds(const SpeciesMapping& mapping);
    void adopt_defaults(const KindTable& before, KindId former, std::span<const Slot> alike);
    /// @}

protected:
    /// @name What the observer is told
    /// @{
    /// Before a length or a radius is written, and only if `reports_growth`.
    virtual void on_resizing(AttributeId size, std::span<const Slot> slots,
                             std::span<const double> values) = 0;
    /// Both return whether the change set is to list the limbs as recoloured, whatever the attribute affects.
    virtual bool on_written(AttributeId attribute, std::span<const Slot> slots) = 0;
    virtual bool on_written_to_most(AttributeId attribute, const SlotSet& slots) = 0;
    virtual void on_edit() = 0;
    virtual void on_relinked(Topic topic, std::span<const Slot> slots) = 0;
    virtual void on_converted(std::span<const Slot> slots) = 0;
    virtual void on_destroyed(std::span<const Slot> slots) = 0;
    /// The newborn limbs are among those that moved, and still count as newborn.
    virtual void on_settled(std::span<const Slot> moved) = 0;
    /// @}

    bool reports_growth = false;

private:
    [[nodiscard]] Limb& object(Slot slot) const;
    void size_columns();
    void restore_columns(PlantRecord& record, const SpeciesMapping& mapping, std::span<const Slot> living);
    void attach_object(Slot slot, KindId kind);
    void detach_object(Slot slot);
    /// Checks a value and passes it through the member, if there is one. Returns what the limb then holds.
    double admit(AttributeId attribute, Slot slot, double value);
    void sync_member(AttributeId member, const Field& field, std::span<const Slot> slots,
                     std::span<const Limb* const> limbs);
    void set_with_checks(AttributeId attribute, Slot slot, double value);
    [[gnu::always_inline]] void hold(AttributeId attribute, Slot slot, double value) {
        Column& column = columns_[attribute];
        if (value == column[slot] || !tree_.alive(slot)) return;
        column.set(slot, value);
        std::vector<Slot>& written = held_->slots[attribute];
        if (written.empty()) held_->attributes.push_back(attribute);
        written.push_back(slot);
    }
    void announce(AttributeId attribute, std::span<const Slot> slots);
    void announce_for_most(AttributeId attribute, const SlotSet& limbs);

    PlantId id_;
    StoreSetting setting_;
    IdVector<VariedId, double> parameters_;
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
    HeldWrites* held_ = nullptr;
    ChangeLog changes_;
    ChangeLog published_;
};

/// When nearly every limb changed, finding their relatives costs more than taking them all.
[[nodiscard]] inline bool is_most_of(const Tree& tree, std::size_t changed) {
    constexpr std::size_t fewest = 256;
    return changed >= fewest && changed > tree.size() / 10 * 9;
}

}  // namespace meristem::detail

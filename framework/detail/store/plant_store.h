#pragma once

#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/schema/dependencies.h>
#include <meristem/framework/detail/store/change_log.h>
#include <meristem/framework/detail/store/column_table.h>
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

class PlantStore;
struct PlantRecord;
struct SpeciesMapping;

/// All that a store knows of what lies outside it.
struct StoreSetting {
    const KindTable* kinds = nullptr;
    const Clock* clock = nullptr;
    const Terrain* terrain = nullptr;
    Threads* threads = nullptr;
};

/// The limbs that have been written to since the observer was last told, by attribute. Telling it of each
/// write would cost several times the write.
struct WrittenLimbs {
    IdVector<AttributeId, SlotSet> slots;
    std::vector<AttributeId> attributes;  ///< Those with any.
    PlantStore* plant = nullptr;

    /// For adding at least one limb.
    [[nodiscard]] SlotSet& of(AttributeId attribute) {
        if (slots[attribute].empty()) attributes.push_back(attribute);
        return slots[attribute];
    }
};

/// One plant's limbs: their links, kinds, attributes, poses and objects. It knows no rules and no world.
/// Every change goes through here, reaches the change log, and is reported to one observer, its subclass.
///
/// Attributes live in columns, which expressions read in batches. One that a limb class holds in a data
/// member is mirrored: writes go through to the object, and `sync_members` brings back direct changes.
class PlantStore : public Relatives {
public:
    /// So few limbs' objects and values stay in the cache from one step of the work to the next.
    static constexpr std::size_t chunk_size = 256;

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
    [[nodiscard]] ColumnView column(AttributeId attribute) const { return columns_[attribute]; }
    /// Sees a member's latest value even before it is synchronised.
    [[nodiscard]] double get(AttributeId attribute, Slot slot) const;
    [[nodiscard]] KindId kind(Slot slot) const { return kind_[slot]; }
    [[nodiscard]] const SlotSet& limbs_of(KindId kind) const {
        static const SlotSet none;
        const KindShare* const share = by_kind_.find(kind);
        return share != nullptr ? share->limbs : none;
    }
    [[nodiscard]] double birth_tick(Slot slot) const { return birth_ticks()[slot]; }
    [[nodiscard]] ColumnView birth_ticks() const { return birth_tick_.view(); }
    [[nodiscard]] const KindId* kinds_by_slot() const { return kind_.data(); }
    [[nodiscard]] double parameter(VariedId id) const { return parameters()[id]; }
    [[nodiscard]] const IdVector<VariedId, double>& parameters() const { return *parameters_; }
    [[nodiscard]] double variable(PlantVariableId id) const {
        return id < plant_variables_->next_id() ? (*plant_variables_)[id] : 0;
    }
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
    void gather_limbs(std::span<const Slot> slots, const Limb** limbs) const;
    [[nodiscard]] LimbId id_of(Slot slot) const { return {id(), tree_.serial(slot), slot}; }
    [[nodiscard]] bool contains(LimbId limb) const;
    /// Throws InvalidInput unless the limb is this plant's, and alive.
    [[nodiscard]] Slot slot_of(LimbId limb) const;
    [[nodiscard]] Slot slot_of(const Limb& limb) const {
        return limb.owner() == this && tree_.alive(limb.slot_) ? limb.slot_ : slot_of(limb.id());
    }
    /// "limb 7 (apex) of plant 0"
    [[nodiscard]] std::string describe(Slot slot) const;
    /// Says why the limb cannot take this value.
    [[nodiscard]] std::string refusal(AttributeId attribute, Slot slot, double value) const;
    /// @}

    /// @name Writing attributes
    /// Dead limbs are skipped. An impossible value throws InvalidInput.
    /// @{
    [[gnu::always_inline]] void set(AttributeId attribute, Slot slot, double value) {
        // What a rule class mostly does, and what needs no further check: no class holds these in members.
        const bool is_plain = attribute <= core::wounds && value > 0 && value < HUGE_VAL && !reports_growth;
        if (written_ != nullptr && is_plain) return store(attribute, slot, value);
        set_with_checks(attribute, slot, value);
    }
    void set(AttributeId attribute, std::span<const Slot> slots, std::span<const double> values);
    /// Queues the values, if that is quicker than listing their slots: they are checked now, while in the
    /// cache, and put where they can take the column's place. They must all be sound and new.
    [[nodiscard]] bool stage(AttributeId attribute, SlotRun run, const double* values, Write& write) const;
    void set(AttributeId attribute, Write& write);
    /// From the first to the last of these, writes take effect at once, but the observer and the change log
    /// hear of them only at `report_writes`. The structure must not change while any are unreported.
    void hold_writes();
    void report_writes() {
        if (written_ != nullptr && !written_->attributes.empty()) announce(*written_);
    }
    void release_writes();
    template <class Step>
    void holding_writes(Step step) {
        if (written_ != nullptr) return step();
        hold_writes();
        try {
            step();
        } catch (...) {
            release_writes();
            throw;
        }
        release_writes();
    }
    void set_variable(PlantVariableId id, double value);
    /// For a limb whose look depends on more than its attributes.
    void mark_reshaped(Slot slot) {
        changes_.reshaped.insert(slot);
        on_reshaped(slot);
    }
    /// @}

    /// @name Writing to limbs' objects
    /// @{
    [[nodiscard]] Limb& edit(Slot slot);
    /// For a program, which may write to the object at any time until the next tick.
    [[nodiscard]] Limb& lend(Slot slot);
    /// Takes in the members of the limbs that were edited since it last did.
    void sync_members();
    /// The same for a chunk of limbs, whose objects are at hand.
    void sync_members(std::span<const Slot> slots, std::span<const Limb* const> limbs);
    /// Has it look at this limb again. Looking at all that are lent, for each edit, would be quadratic.
    void recheck_if_lent(Slot slot);
    /// The same for all limbs that are lent too.
    void sync_lent_members();
    void end_loans();
    /// @}

    /// @name Bearing limbs
    /// Once the tree has given out their slots, they have to be linked, given objects, given values and
    /// placed. Those four can go on at once, on several threads. `announce_births` comes last.
    /// @{
    void reserve(std::size_t limbs);
    /// Before the plant's first limb: that kind's defaults take no memory until a limb differs.
    void expect(KindId kind, double birth_tick);
    /// The same for another value.
    void expect(AttributeId attribute, double value) { columns_.assign(attribute, Column(value)); }
    void attach_objects(std::span<const Slot> slots, KindId kind);
    /// With no check and no report: one value for all, or one for each.
    void initialise(AttributeId attribute, std::span<const Slot> slots, std::span<const double> values);
    void date(std::span<const Slot> slots, double tick) { birth_tick_.fill(slots, tick, tree_.extent()); }
    /// See Poses::add.
    void place(std::span<const Slot> slots, std::span<const Slot> bases) { poses_.add(slots, bases); }
    /// For limbs of one kind. It passes their values through their objects' members.
    void announce_births(std::span<const Slot> slots);
    /// @}

    /// @name Other changes of the structure: the steps of `commit`
    /// @{
    /// For different limbs, all of one kind.
    void convert(std::span<const Slot> slots, KindId kind);
    void destroy(std::span<const Slot> slots, Relinks& relinks);
    /// Reports the new links, and updates levels and orders. Empties `relinks`.
    void follow(Relinks& relinks);
    /// While this is set, levels and orders wait for `update_ranks`. Otherwise each change in a deep chain
    /// would cost all that stands above it.
    bool defers_ranks = false;
    void update_ranks() {
        if (!pending_->unranked.empty()) rerank();
    }
    /// Takes in members and updates poses. No limb is newborn afterwards.
    void settle(std::vector<Slot>& scratch);
    /// @}

    /// With a fraction, if the tick was cut short.
    double planting_tick = 0.0;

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
    IdVector<KindId, std::vector<Slot>> adopt_kinds(const SpeciesMapping& mapping);
    void adopt_defaults(const KindTable& before, KindId former, std::span<const Slot> alike);
    /// Has the change set list them as recoloured.
    void redraw(std::span<const Slot> slots);
    /// @}

protected:
    /// @name What the observer is told
    /// @{
    /// Before a length or a radius is written, and only if `reports_growth`.
    virtual void on_resizing(AttributeId size, std::span<const Slot> slots,
                             std::span<const double> values) = 0;
    virtual void on_written(const WrittenLimbs& written) = 0;
    /// Whether the change set is to list written limbs as recoloured, whatever the attribute affects.
    [[nodiscard]] virtual bool is_watched(AttributeId attribute) const = 0;
    virtual void on_variable_written(PlantVariableId id) = 0;
    virtual void on_edit() = 0;
    virtual void on_reshaped(Slot slot) = 0;
    virtual void on_relinked(Topic topic, const SlotSet& slots) = 0;
    virtual void on_converted(const SlotSet& slots) = 0;
    virtual void on_destroyed(std::span<const Slot> slots) = 0;
    /// The newborn limbs are among the `count` that moved, and still count as newborn.
    virtual void on_settled(const SlotSet& moved, std::size_t count) = 0;
    /// @}

    bool reports_growth = false;

private:
    /// Only the kinds that the plant has had get one.
    struct KindShare {
        SlotSet limbs;
        LimbPool pool;  ///< The first share's serves all kinds of the same class.
    };
    struct Pending {
        SlotSet edited;
        SlotSet lent;
        SlotSet unranked;  ///< With all that they bear.
    };

    [[nodiscard]] Limb& object(Slot slot) const;
    /// Where the graph holds a limb's address.
    [[nodiscard]] const Limb*& entry_for(Slot slot) {
        return *reinterpret_cast<const Limb**>(const_cast<std::byte*>(objects) + index_of(slot) * stride);
    }
    [[nodiscard]] LimbPool& pool_for(KindId kind);
    void grow(Extent to);
    void rerank();
    void restore_columns(PlantRecord& record, const SpeciesMapping& mapping, std::span<const Slot> living);
    void detach_objects(std::span<const Slot> slots);
    /// Checks a value and passes it through the member, if there is one. Returns what the limb then holds.
    double admit(AttributeId attribute, Slot slot, double value);
    /// The same for a chunk of sound values.
    void pass_through_members(AttributeId attribute, std::span<const Slot> slots, double* values);
    /// For limbs of one kind whose objects are new.
    void fill_members(std::span<const Slot> slots);
    void sync_member(AttributeId member, const Field& field, std::span<const Slot> slots,
                     std::span<const Limb* const> limbs);
    void set_with_checks(AttributeId attribute, Slot slot, double value);
    /// What the plant's kinds ask of a value.
    struct WritingTerms {
        bool has_members = false;
        double least = 0.0;
    };
    [[nodiscard]] WritingTerms terms_of(AttributeId attribute) const;
    void set_chunk(AttributeId attribute, const SlotBatch& slots, const double* values, WritingTerms terms);
    /// @name With no check, while writes are held
    /// @{
    void store(AttributeId attribute, const SlotBatch& slots, const double* values);
    [[gnu::always_inline]] void store(AttributeId attribute, Slot slot, double value) {
        if (value == columns_[attribute][slot] || !tree_.alive(slot)) return;
        columns_.edit(attribute).set(slot, value, tree_.extent());
        written_->of(attribute).insert(slot);
    }
    /// @}
    void announce(WrittenLimbs& written);

    PlantId id_;
    StoreSetting setting_;
    Lazy<IdVector<VariedId, double>> parameters_;
    Lazy<IdVector<PlantVariableId, double>> plant_variables_;
    Tree tree_;
    Poses poses_;
    ColumnTable columns_;
    SlotArray<KindId> kind_;
    Column birth_tick_;
    SparseTable<KindId, KindShare> by_kind_;
    SlotSet newborn_;
    Lazy<Pending> pending_;
    std::uint64_t structure_version_ = 0;
    WrittenLimbs* written_ = nullptr;  ///< The thread's, while writes are held.
    ChangeLog changes_;
    ChangeLog published_;
};

/// Calls `visit` with at most PlantStore::chunk_size slots at a time.
template <class Visit>
void for_each_chunk(std::span<const Slot> slots, Visit visit) {
    for (std::size_t first = 0; first < slots.size(); first += PlantStore::chunk_size)
        visit(slots.subspan(first, std::min(PlantStore::chunk_size, slots.size() - first)));
}

}  // namespace meristem::detail

#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/waking.h>
#include <meristem/framework/detail/engine/workspace.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

class Commit {
public:
    Commit(PlantState& plant, Edits& edits, Workspace& workspace)
        : plant_(plant), tree_(plant.tree()), kinds_(plant.kinds()), edits_(edits), workspace_(workspace) {}

    Cuttings run() {
        plant_.sync_members();
        const bool has_departures = !edits_.detachments.empty() || !edits_.trims.empty() ||
                                    !edits_.cuts.empty() || !edits_.conversions.empty() ||
                                    !edits_.dissolutions.empty();
        if (!edits_.detachments.empty()) detach();
        if (!edits_.trims.empty() || !edits_.cuts.empty()) cut();
        convert();
        write();
        if (!edits_.births.empty()) bear();
        if (!edits_.dissolutions.empty()) remove(edits_.dissolutions, Removal::alone);
        if (has_departures) wake_readers_of_removals(plant_);
        edits_.clear();
        return cuttings_;
    }

private:
    using Removal = PlantData::Removal;

    template <class Hook, class... Arguments>
    void tell(Hook hook, Arguments... arguments) {
        plant_.systems.for_each_data([&](PlantData& data) { (data.*hook)(PlantView(plant_), arguments...); });
    }

    void remove(std::span<const Slot> slots, Removal how) {
        std::vector<Slot>& removed = workspace_.scratch;
        removed.clear();
        (tree_.*(how == Removal::alone ? &Tree::dissolve : &Tree::cut))(slots, removed, workspace_.relinks);
        for (const Slot slot : removed) {
            cuttings_.length += plant_.column(core::length)[slot];
            tell(&PlantData::on_removed, slot, how);
        }
        cuttings_.limbs += removed.size();
        plant_.destroy(removed);
        plant_.follow(workspace_.relinks, workspace_.scratch);
    }

    // Upper branches first, so that one within another becomes a plant too. Nothing here is lost.
    void detach() {
        std::ranges::stable_sort(edits_.detachments, std::greater<>(),
                                 [this](Slot slot) { return tree_.level(slot); });
        for (const Slot slot : edits_.detachments) {
            if (!tree_.alive(slot)) continue;
            plant_.fragments.push_back(copy_branch(plant_, slot));
            remove(std::span(&slot, 1), Removal::detached);
        }
        cuttings_ = {};
    }

    // A stub has one wound, however many of the children that it loses were to be cut too.
    void drop_cuts_beyond_stubs() {
        std::vector<Slot> stubs;
        for (const Trim& trim : edits_.trims) {
            if (trim.keep > 0) stubs.push_back(trim.slot);
        }
        std::ranges::sort(stubs);
        std::erase_if(edits_.trims, [&](const Trim& trim) {
            return std::ranges::binary_search(stubs, tree_.parent(trim.slot));
        });
    }

    void cut() {
        std::erase_if(edits_.trims, [this](const Trim& trim) {
            return !tree_.alive(trim.slot) || (trim.keep == 1 && tree_.child_count(trim.slot) == 0);
        });
        drop_cuts_beyond_stubs();
        for (const auto& [slot, keep] : edits_.trims)
            append_relatives(tree_, slot, keep > 0 ? Whose::children : Whose::own, edits_.cuts);
        remove(edits_.cuts, Removal::cut);
        for (const auto& [slot, keep] : edits_.trims) {
            const Slot wounded = keep > 0 ? slot : tree_.parent(slot);
            if (!tree_.alive(wounded)) continue;
            plant_.set(core::wounds, wounded, plant_.column(core::wounds)[wounded] + 1);
            if (keep == 0) continue;
            const double length = plant_.column(core::length)[slot];
            cuttings_.length += length - length * keep;
            plant_.set(core::length, slot, length * keep);
            tell(&PlantData::on_shortened, slot, keep);
        }
    }

    void convert() {
        // A default that is worked out may read relatives, so every limb takes its new kind first.
        std::vector<Conversion> former_kinds;
        std::vector<Slot>& alike = workspace_.scratch;
        alike.clear();
        KindId goal{};
        const auto flush = [&] {
            if (!alike.empty()) plant_.convert(alike, goal, workspace_.write);
            alike.clear();
        };
        for (const auto& [slot, kind] : edits_.conversions) {
            if (!alike.empty() &&
                (kind != goal || slot <= alike.back() || plant_.kind(slot) != plant_.kind(alike.back())))
                flush();
            if (!tree_.alive(slot) || plant_.kind(slot) == kind) continue;
            if (!kinds_[kind].initialisers.empty()) former_kinds.push_back({slot, plant_.kind(slot)});
            goal = kind;
            alike.push_back(slot);
        }
        flush();
        for (const Conversion& former : former_kinds) {
            initialise(former.slot,
                       [&](AttributeId attribute) { return kinds_[former.kind].fields[attribute].present; });
        }
    }

    void write() {
        edits_.writes.for_each_id([this](AttributeId attribute) {
            Write& write = edits_.writes[attribute];
            if (!write.runs.empty()) plant_.set_runs(attribute, write);
            if (!write.slots.empty()) plant_.set(attribute, write.slots, write.values);
        });
    }

    [[nodiscard]] bool survives(const Birth& birth) const {
        return birth.origin == ground || tree_.alive(birth.origin);
    }

    // Oldest origin first, so that ids depend neither on how a rule batches its work nor on slots.
    void list_births() {
        auto& order = workspace_.birth_order;
        order.clear();
        order.reserve(edits_.births.size());
        for (std::size_t i = 0; i < edits_.births.size(); ++i) {
            if (survives(edits_.births[i]))
                order.emplace_back(tree_.serial(edits_.births[i].origin), static_cast<BirthId>(i));
        }
        // Each entry of a rule's list mostly gives one sorted run.
        constexpr int most_runs_merged = 6;
        auto sorted = std::ranges::is_sorted_until(order);
        for (int run = 1; sorted != order.end() && run < most_runs_merged; ++run) {
            const auto further = std::is_sorted_until(sorted, order.end());
            std::inplace_merge(order.begin(), sorted, further);
            sorted = further;
        }
        if (sorted != order.end()) std::ranges::sort(order);
    }

    [[nodiscard]] const Birth& birth(BirthId id) const { return edits_.births[index_of(id)]; }

    [[nodiscard]] KindId kind_of(const Birth& birth) const {
        return birth.same_kind ? plant_.kind(birth.origin) : birth.kind;
    }

    void check(const Birth& birth) const {
        const KindEntry& kind = kinds_[kind_of(birth)];
        for (const auto& [attribute, value] : edits_.given(birth)) {
            if (value >= 0 && std::isfinite(value)) continue;
            if (const char* why = objection(kind.fields[attribute], value)) {
                throw InvalidInput(fmt::format("{} {}, but would be {} on a new {} from {}",
                                               kinds_.attribute_names()[attribute], why,
                                               std::isnan(value) ? "NaN" : fmt::format("{}", value),
                                               kind.name, plant_.describe(birth.origin)));
            }
        }
    }

    void bear() {
        list_births();
        const auto& order = workspace_.birth_order;
        for (const auto& [origin, id] : order) check(birth(id));
        plant_.make_room(order.size());
        workspace_.born.assign(edits_.births.size(), ground);
        workspace_.newborns.resize(kinds_.kinds().size());
        for (Newborn& newborn : workspace_.newborns) newborn.is_ready = false;
        if (tree_.last_serial() == Serial{} && !order.empty()) expect(birth(order.front().second));
        for (const auto& [origin, id] : order) workspace_.born[id] = bear(birth(id));
        tree_.mend();
        plant_.follow(workspace_.relinks, workspace_.scratch);
        if (std::ranges::all_of(kinds_.kinds(),
                                [](const KindEntry& kind) { return kind.initialisers.empty(); }))
            return;
        for (const auto& [origin, id] : order) {
            const Birth& newborn = birth(id);
            initialise(workspace_.born[id], [&](AttributeId attribute) {
                const auto given = edits_.given(newborn);
                const bool copied = newborn.place == Place::above &&
                                    kinds_[plant_.kind(anchor_of(newborn))].fields[attribute].present;
                return copied ||
                       std::ranges::find(given, attribute, &AttributeValue::attribute) != given.end();
            });
        }
    }

    [[nodiscard]] Slot anchor_of(const Birth& birth) const {
        return birth.bearer == BirthId::none ? birth.origin : workspace_.born[birth.bearer];
    }

    void expect(const Birth& first) {
        IdVector<AttributeId, double> values;
        for (const Field& field : kinds_[kind_of(first)].fields) values.push_back(field.initial);
        for (const auto& [attribute, value] : edits_.given(first)) values[attribute] = value + 0.0;
        plant_.expect(values);
    }

    Newborn& newborn_of(KindId kind) {
        Newborn& newborn = workspace_.newborns[kind];
        if (std::exchange(newborn.is_ready, true)) return newborn;
        const IdVector<AttributeId, Field>& fields = kinds_[kind].fields;
        newborn.values.resize(fields.size());
        newborn.written.clear();
        newborn.is_written.assign(fields.size(), 0);
        fields.for_each_id([&](AttributeId attribute) {
            newborn.values[attribute] = fields[attribute].initial;
            if (!plant_.column(attribute).is_all(fields[attribute].initial))
                newborn.give(attribute, fields[attribute].initial);
        });
        return newborn;
    }

    Slot bear(const Birth& birth) {
        const Slot anchor = anchor_of(birth);
        const KindId kind = kind_of(birth);
        const IdVector<AttributeId, Field>& fields = kinds_[kind].fields;
        Newborn& newborn = newborn_of(kind);
        if (birth.place == Place::above) share(anchor, birth.anchor_keeps, fields, newborn);
        if (birth.place == Place::above && plant_.species().extension)
            share_unaltered_length(anchor, kind, newborn);
        for (const auto& [attribute, value] : edits_.given(birth)) newborn.give(attribute, value + 0.0);
        const Slot slot = link(anchor, birth.place);
        plant_.create(slot, kind, newborn.values, newborn.written, plant_.clock().position());
        if (plant_.acting) plant_.credit(*plant_.acting, std::span(&slot, 1));
        for (const auto& given : edits_.given(birth))
            newborn.values[given.attribute] = fields[given.attribute].initial;
        newborn.is_ready = birth.place != Place::above;
        if (plant_.systems.data.empty()) return slot;
        const bool is_new_branch = birth.place != Place::below && tree_.lateral(slot);
        tell(&PlantData::on_born, slot, is_new_branch ? ground : anchor);
        if (birth.place == Place::above) tell(&PlantData::on_split, anchor, slot, birth.anchor_keeps);
        return slot;
    }

    // The upper piece of a split copies the lower, and goes straight on from it.
    void share(Slot lower, double keeps, const IdVector<AttributeId, Field>& fields, Newborn& upper) {
        const KindEntry& lower_kind = kinds_[plant_.kind(lower)];
        fields.for_each_id([&](AttributeId attribute) {
            if (!fields[attribute].present || !lower_kind.fields[attribute].present) return;
            upper.give(attribute, core::is_angle(attribute) || attribute == core::wounds
                                      ? 0.0
                                      : plant_.column(attribute)[lower]);
        });
        const double kept = upper.values[core::length] * keeps;
        upper.values[core::length] -= kept;
        // The graph's edges may be waiting for `mend`; whoever is missed here gets a new parent and wakes.
        plant_.set(core::length, lower, kept);
    }

    void share_unaltered_length(Slot lower, KindId upper_kind, Newborn& upper) const {
        const auto attribute = kinds_.find_attribute(fmt::format("({})", unaltered_length));
        if (attribute && kinds_[upper_kind].limb_class == kinds_[plant_.kind(lower)].limb_class)
            upper.give(*attribute, plant_.column(*attribute)[lower]);
    }

    Slot link(Slot anchor, Place place) {
        Relinks& relinks = workspace_.relinks;
        switch (place) {
            case Place::beside: return tree_.add_child(tree_.parent(anchor), true, relinks);
            case Place::below: return tree_.add_below(anchor, relinks);
            case Place::above: return tree_.add_above(anchor, relinks);
            case Place::after:
                if (tree_.next(anchor) != ground) return tree_.add_below(tree_.next(anchor), relinks);
                [[fallthrough]];
            default: return tree_.add_child(anchor, place == Place::lateral, relinks);
        }
    }

    template <class HasValue>
    void initialise(Slot slot, HasValue has_value) {
        for (const auto& [attribute, program, key] : kinds_[plant_.kind(slot)].initialisers) {
            if (has_value(attribute)) continue;
            const Frame frame{&plant_, &plant_.clock(), combine_keys(plant_.random_key(), key), {}, Tick{0}};
            plant_.set(attribute, slot,
                       program->evaluate(frame, {std::span(&slot, 1)}, workspace_.registers));
        }
    }

    PlantState& plant_;
    Tree& tree_;
    const KindTable& kinds_;
    Edits& edits_;
    Workspace& workspace_;
    Cuttings cuttings_;
};

}  // namespace

Cuttings commit(PlantState& plant, Edits& edits, Workspace& workspace) {
    return Commit(plant, edits, workspace).run();
}

}  // namespace meristem::detail

#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/waking.h>
#include <meristem/framework/detail/engine/workspace.h>

#include <algorithm>

namespace meristem::detail {
namespace {

class Commit {
public:
    Commit(PlantState& plant, Edits& edits, Workspace& workspace)
        : plant_(plant), tree_(plant.tree()), kinds_(plant.kinds()), edits_(edits), workspace_(workspace) {}

    Cuttings run() {
        plant_.sync_members();
        plant_.release_writes();
        const bool has_departures = !edits_.detachments.empty() || !edits_.trims.empty() ||
                                    !edits_.cuts.empty() || !edits_.conversions.empty() ||
                                    !edits_.dissolutions.empty();
        if (!edits_.detachments.empty()) detach();
        if (!edits_.trims.empty() || !edits_.cuts.empty()) cut();
        plant_.holding_writes([this] {
            convert();
            edits_.writes.for_each_id([this](AttributeId id) { plant_.set(id, edits_.writes[id]); });
        });
        for (const auto& [variable, value] : edits_.plant_writes) plant_.set_variable(variable, value);
        if (!edits_.births.empty()) bear(plant_, edits_, workspace_);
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
        plant_.destroy(removed, workspace_.relinks);
        plant_.follow(workspace_.relinks);
    }

    // Upper branches first, so that one within another becomes a plant too. Nothing here is lost.
    void detach() {
        if (edits_.detachments.size() > 1) plant_.update_ranks();
        std::ranges::stable_sort(edits_.detachments, std::greater<>(),
                                 [this](Slot slot) { return tree_.level(slot); });
        for (const Slot slot : edits_.detachments) {
            if (!tree_.alive(slot)) continue;
            plant_.fragments.edit().push_back(copy_branch(plant_, slot));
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
            if (!alike.empty()) plant_.convert(alike, goal);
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
        apply_formulas(former_kinds);
    }

    void apply_formulas(std::span<const Conversion> former_kinds) {
        const auto ends_batch = [&](const Conversion& a, const Conversion& b) {
            return a.kind != b.kind || a.slot >= b.slot || plant_.kind(a.slot) != plant_.kind(b.slot) ||
                   has_defaults_from_relatives(kinds_[plant_.kind(a.slot)]);
        };
        std::vector<Slot> alike;
        for (std::size_t i = 0; i < former_kinds.size(); ++i) {
            const Conversion& former = former_kinds[i];
            alike.push_back(former.slot);
            if (i + 1 < former_kinds.size() && !ends_batch(former, former_kinds[i + 1])) continue;
            work_out_defaults(plant_, alike, workspace_, [&](AttributeId attribute, Slot /*slot*/) {
                return kinds_[former.kind].fields[attribute].present;
            });
            alike.clear();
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

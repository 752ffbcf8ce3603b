#pragma once

#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/detail/store/column_table.h>
#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/pose.h>

#include <span>
#include <vector>

namespace meristem::detail {

class Threads;

/// Where each limb of a plant is, and which of those places are out of date.
/// A pose is a function of the attributes alone, so it does not matter how often it is updated.
class Poses {
public:
    Poses(const Pose& foot, Extent extent)
        : tips_(extent, foot.tip), orientations_(extent, foot.orientation) {}

    [[nodiscard]] const Vec3& tip(Slot slot) const { return tips_[slot]; }
    [[nodiscard]] const Rotation& orientation(Slot slot) const { return orientations_[slot]; }
    [[nodiscard]] Pose pose(Slot slot) const { return {tips_[slot], orientations_[slot]}; }

    [[nodiscard]] bool is_current() const { return displaced_.empty() && turned_.empty(); }
    [[nodiscard]] bool is_marked(Slot slot) const {
        return displaced_.contains(slot) || turned_.contains(slot);
    }

    /// Some may come twice.
    void append_marked(std::vector<Slot>& slots) const {
        displaced_.append_to(slots);
        turned_.append_to(slots);
    }

    void grow(Extent from, Extent to);
    /// Until its first update, each limb is a point at the tip of its `bases`: an old limb, or an earlier
    /// one.
    void add(std::span<const Slot> slots, std::span<const Slot> bases);
    void remove(std::span<const Slot> slots);
    void mark_stretched(const SlotSet& slots) { displaced_.insert(slots); }
    void mark_turned(const SlotSet& slots) { turned_.insert(slots); }

    /// Updates the marked limbs and all they bear, and puts them in `moved`. Returns how many they are.
    std::size_t update(const Tree& tree, const ColumnTable& columns, const KindTable& kinds, Threads& threads,
                       SlotSet& moved, std::vector<Slot>& scratch);

private:
    void place(std::span<const Slot> slots, const Tree& tree, const ColumnTable& columns,
               const KindTable& kinds);

    SlotArray<Vec3> tips_;
    SlotArray<Rotation> orientations_;
    SlotSet displaced_;
    SlotSet turned_;
};

}  // namespace meristem::detail

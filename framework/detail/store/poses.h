#pragma once

#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/detail/store/column.h>
#include <meristem/framework/pose.h>

#include <span>
#include <vector>

namespace meristem::detail {

class Threads;

/// Where each limb of a plant is, and which of those places are out of date.
/// A pose is a function of the attributes alone, so it does not matter how often it is updated.
class Poses {
public:
    explicit Poses(const Pose& foot) : tips_(1, foot.tip), orientations_(1, foot.orientation) {}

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

    void resize(std::size_t slot_count);
    /// Until its first update, a limb is a point at its parent's tip.
    void add(Slot slot, Slot parent);
    void remove(Slot slot);
    void mark_stretched(std::span<const Slot> slots) { displaced_.insert(slots); }
    void mark_turned(std::span<const Slot> slots) { turned_.insert(slots); }

    /// Updates the marked limbs and all they bear, and lists them in `moved`.
    void update(const Tree& tree, const IdVector<AttributeId, Column>& columns, const KindTable& kinds,
                Threads& threads, std::vector<Slot>& moved);

private:
    void place(std::span<const Slot> slots, const Tree& tree, const IdVector<AttributeId, Column>& columns,
               const KindTable& kinds);

    IdVector<Slot, Vec3> tips_;
    IdVector<Slot, Rotation> orientations_;
    SlotSet displaced_;
    SlotSet turned_;
};

}  // namespace meristem::detail

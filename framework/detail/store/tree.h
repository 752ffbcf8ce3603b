#pragma once

#include <meristem/framework/attribute_ids.h>
#include <meristem/framework/detail/base/lazy.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/store/child_lists.h>

#include <cstdint>
#include <span>
#include <vector>

namespace meristem::detail {

struct TreeRecord;

/// Which limbs' links an edit changed.
struct Relinks {
    SlotSet new_children;
    SlotSet new_parent;
};

/// A plant's structure: the lists of children, and the columns that answer the other queries at once.
/// Nothing here recurses.
class Tree {
public:
    Tree();

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t slot_count() const { return extent_.count; }
    [[nodiscard]] Extent extent() const { return extent_; }
    [[nodiscard]] bool alive(Slot slot) const { return level_[slot] != 0; }
    [[nodiscard]] bool are_alive(const SlotBatch& slots) const;
    /// For so many slots in a row, none of them the ground.
    [[nodiscard]] bool are_alive(SlotRun run) const;
    [[nodiscard]] Slot parent(Slot slot) const { return parent_[slot]; }
    [[nodiscard]] Slot next(Slot slot) const { return next_[slot]; }
    [[nodiscard]] bool lateral(Slot slot) const { return next_[parent_[slot]] != slot; }
    [[nodiscard]] std::uint32_t level(Slot slot) const { return level_[slot]; }
    [[nodiscard]] std::uint32_t order(Slot slot) const { return order_[slot]; }
    [[nodiscard]] Serial serial(Slot slot) const { return serial_[slot]; }
    [[nodiscard]] Serial last_serial() const { return last_serial_; }
    /// Valid until the next `grow` or `settle_on`.
    [[nodiscard]] Relatives relatives() const;

    [[nodiscard]] ChildLists& children() { return children_; }
    [[nodiscard]] const ChildLists& children() const { return children_; }
    [[nodiscard]] std::size_t child_count(Slot slot) const { return children_.count(slot); }
    void append_children(Slot slot, std::vector<Slot>& children) const { children_.append(slot, children); }
    /// @name Whole columns, for reading in batches
    /// @{
    [[nodiscard]] const Slot* parents() const { return parent_.data(); }
    [[nodiscard]] const Slot* nexts() const { return next_.data(); }
    [[nodiscard]] const std::uint32_t* levels() const { return level_.data(); }
    [[nodiscard]] const std::uint32_t* orders() const { return order_.data(); }
    /// @}

    /// True only if each goes straight on from the limb in the slot before it, as an axis that was born at
    /// once does. Their neighbours' values then lie in a row too.
    [[nodiscard]] bool lie_in_line(SlotRun run) const { return in_line_.contains(run); }

    /// Appends the limb and all it bears, parents first.
    void append_subtree(Slot slot, std::vector<Slot>& limbs) const;
    /// Adds all that they bear to `limbs`, and lists the lot in `order`, each after its parent.
    void extend_top_down(SlotSet& limbs, std::vector<Slot>& order) const;

    /// What it takes to have `count` free slots. Throws InvalidInput if there are not so many serials.
    [[nodiscard]] Extent extent_for(std::size_t count) const;
    /// Call the same of `children` too. The new slots count from `settle_on`, which is for when all the
    /// plant's arrays have them.
    void grow(Extent to);
    void settle_on(Extent extent) { extent_ = extent; }
    /// Fills the span with free slots, and gives them the next serials. Each then has to be linked.
    void take_slots(std::span<Slot> slots);
    void link_child(Slot added, Slot parent, bool lateral) {
        parent_[added] = parent;
        if (!lateral && next_[parent] == ground) next_[parent] = added;
        children_.add(parent, added);
        level_[added] = level_[parent] + 1;
        order_[added] = order_[parent] + (next_[parent] != added ? 1 : 0);
        note_if_in_line(added);
    }
    /// Between a limb and its parent, or between a limb and its children.
    void link_below(Slot added, Slot slot, Relinks& relinks);
    void link_above(Slot added, Slot slot, Relinks& relinks);
    /// For limbs that come from another plant with serials of their own.
    void continue_serials_after(Serial serial) { last_serial_ = serial; }

    /// Both append the slots that died to `removed`, and skip those already dead.
    void cut(std::span<const Slot> branches, std::vector<Slot>& removed, Relinks& relinks);
    void dissolve(std::span<const Slot> limbs, std::vector<Slot>& removed, Relinks& relinks);
    /// Recomputes level and order from the parent's; true if either changed.
    bool rerank(Slot slot);
    /// Frees the slots of removed limbs. Until then they keep their serials, which change sets read.
    void recycle();
    [[nodiscard]] bool has_slots_to_recycle() const { return !spare_->retired.empty(); }
    void save(TreeRecord& record) const;
    /// Fills a new tree that has grown to the record's slots, and returns its limbs, parents first. Throws
    /// InvalidInput if the record is no tree.
    std::vector<Slot> restore(const TreeRecord& record);

private:
    struct SpareSlots {
        std::vector<Slot> free;
        std::vector<Slot> retired;
    };

    void note_if_in_line(Slot slot) {
        if (index_of(parent_[slot]) + 1 == index_of(slot) && !lateral(slot)) in_line_.insert(slot);
    }
    void set_parent(Slot slot, Slot parent) {
        parent_[slot] = parent;
        in_line_.erase(slot);
    }
    void kill(Slot slot, std::vector<Slot>& removed);
    void close_over(Slot dead, Relinks& relinks);

    Extent extent_{1, 2};
    ChildLists children_;
    SlotArray<Slot> parent_;
    SlotArray<Slot> next_;
    SlotArray<std::uint32_t> level_;
    SlotArray<std::uint32_t> order_;
    SlotArray<Serial> serial_;
    SlotSet in_line_;
    Lazy<SpareSlots> spare_;
    std::uint32_t first_unused_ = 1;
    std::uint32_t size_ = 0;
    Serial last_serial_{};
};

}  // namespace meristem::detail

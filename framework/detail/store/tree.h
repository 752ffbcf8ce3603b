#pragma once

#include <meristem/framework/attribute_ids.h>
#include <meristem/framework/detail/base/slot_set.h>

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace meristem {
class Limb;
class PlantView;
}  // namespace meristem

namespace meristem::detail {

struct Relatives;
struct TreeRecord;

/// Which limbs' links an edit changed. Slots may repeat, or have died since.
struct Relinks {
    std::vector<Slot> new_children;
    std::vector<Slot> new_parent;
};

/// A plant's structure: the Boost graph, which holds each limb's children, and the columns that answer the
/// other queries at once. Nothing here recurses.
class Tree {
public:
    struct Graph;

    Tree();
    Tree(const Tree&) = delete;
    Tree& operator=(const Tree&) = delete;
    ~Tree();

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t slot_count() const { return parent_.size(); }
    [[nodiscard]] bool alive(Slot slot) const { return level_[slot] != 0; }
    /// For so many slots in a row, none of them the ground.
    [[nodiscard]] bool are_alive(Slot first, std::size_t count) const;
    [[nodiscard]] Slot parent(Slot slot) const { return parent_[slot]; }
    [[nodiscard]] Slot next(Slot slot) const { return next_[slot]; }
    [[nodiscard]] bool lateral(Slot slot) const { return next_[parent_[slot]] != slot; }
    [[nodiscard]] std::uint32_t level(Slot slot) const { return level_[slot]; }
    [[nodiscard]] std::uint32_t order(Slot slot) const { return order_[slot]; }
    [[nodiscard]] Serial serial(Slot slot) const { return serial_[slot]; }
    [[nodiscard]] Serial last_serial() const { return last_serial_; }
    [[nodiscard]] const Limb* limb(Slot slot) const;
    void gather_limbs(std::span<const Slot> slots, const Limb** limbs) const;
    /// Valid until the next `make_room`.
    [[nodiscard]] Relatives relatives() const;
    [[nodiscard]] const Graph& graph() const { return *graph_; }

    [[nodiscard]] std::size_t child_count(Slot slot) const { return child_count_[slot]; }
    void append_children(Slot slot, std::vector<Slot>& children) const;
    /// @name Whole columns, for reading in batches
    /// @{
    [[nodiscard]] std::span<const Slot> parents() const { return parent_; }
    [[nodiscard]] std::span<const Slot> nexts() const { return next_; }
    [[nodiscard]] std::span<const Slot> first_children() const { return first_child_; }
    [[nodiscard]] std::span<const std::uint32_t> child_counts() const { return child_count_; }
    [[nodiscard]] std::span<const std::uint32_t> levels() const { return level_; }
    [[nodiscard]] std::span<const std::uint32_t> orders() const { return order_; }
    /// @}

    /// Appends the limb and all it bears, parents first.
    void append_subtree(Slot slot, std::vector<Slot>& limbs) const;
    /// Empties `limbs` into `order`, along with all that they bear, each after its parent.
    void take_top_down(SlotSet& limbs, std::vector<Slot>& order) const;

    /// Makes sure of `count` free slots.
    void make_room(std::size_t count);
    /// Each of these takes a free slot for a new limb. Call `mend` after the last.
    Slot add_child(Slot parent, bool lateral, Relinks& relinks);
    Slot add_below(Slot slot, Relinks& relinks);
    Slot add_above(Slot slot, Relinks& relinks);
    /// Points the graph's edges at inserted limbs, once for each parent however many it gained.
    void mend();
    /// For limbs that come from another plant with serials of their own.
    void continue_serials_after(Serial serial) { last_serial_ = serial; }
    void set_limb(Slot slot, const Limb* limb);

    /// Both append the slots that died to `removed`, and skip those already dead.
    void cut(std::span<const Slot> branches, std::vector<Slot>& removed, Relinks& relinks);
    void dissolve(std::span<const Slot> limbs, std::vector<Slot>& removed, Relinks& relinks);
    /// Recomputes level and order from the parent's; true if either changed.
    bool rerank(Slot slot);
    /// Frees the slots of removed limbs. Until then they keep their serials, which change sets read.
    void recycle();
    void save(TreeRecord& record) const;
    /// Fills a new tree, and returns its limbs, parents first. Throws InvalidInput if the record is no tree.
    std::vector<Slot> restore(const TreeRecord& record);
    /// Ends a tree without limbs. Gives its graph, if a program may still hold a view of that.
    [[nodiscard]] std::shared_ptr<const void> release_graph();
    bool is_graph_viewed = false;
    [[nodiscard]] bool has_slots_to_recycle() const { return !retired_.empty(); }

private:
    friend class meristem::PlantView;

    template <class Visit>
    void for_each_child(Slot slot, Visit visit) const;
    void link(Slot parent, Slot child);
    void recount_children(Slot slot);
    Slot take_slot();
    void kill(Slot slot, std::vector<Slot>& removed);
    void list_current_children(Slot slot, std::vector<Slot>& children) const;
    void set_children(Slot slot, std::span<const Slot> children);
    void adopt_orphans(Slot slot, Relinks& relinks);

    std::unique_ptr<Graph> graph_;
    IdVector<Slot, Slot> parent_;
    IdVector<Slot, Slot> next_;
    IdVector<Slot, Slot> first_child_;
    IdVector<Slot, Slot> second_child_;
    IdVector<Slot, std::uint32_t> child_count_;
    IdVector<Slot, std::uint32_t> level_;
    IdVector<Slot, std::uint32_t> order_;
    IdVector<Slot, Serial> serial_;
    std::vector<Slot> free_;
    std::vector<Slot> retired_;
    std::size_t first_unused_ = 1;
    SlotSet stale_;  ///< Parents whose edges skip an inserted limb or lead to a dead one.
    std::size_t size_ = 0;
    Serial last_serial_{};
};

}  // namespace meristem::detail

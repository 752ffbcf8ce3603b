#pragma once

#include <meristem/framework/attribute_ids.h>
#include <meristem/framework/detail/base/slot_array.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace meristem::detail {

struct Relatives;

/// A plant's Boost graph, which holds each limb's object and its children in order. Most limbs have two
/// children at most, and columns know those without a look at the edges.
///
/// No change costs as much as a limb's siblings. For that, a wide fork may have gaps among its edges. They
/// lead to the ground, which a program's view of the graph leaves out.
class ChildLists {
public:
    struct Graph;

    explicit ChildLists(Extent extent);
    ChildLists(const ChildLists&) = delete;
    ChildLists& operator=(const ChildLists&) = delete;
    ~ChildLists();

    void grow(Extent from, Extent to);

    [[nodiscard]] std::uint32_t count(Slot slot) const {
        const auto second = static_cast<std::uint32_t>(seconds_[slot]);
        // As arithmetic, since a branch would often be mispredicted.
        const std::uint32_t has_first = firsts_[slot] != ground ? 1 : 0;
        return has_first + std::min(second, has_first | (has_first - 1));
    }
    /// @name Whole columns
    /// A missing child is the ground. A limb with more than two has no first, and their number as its second.
    /// @{
    [[nodiscard]] const Slot* firsts() const { return firsts_.data(); }
    [[nodiscard]] const Slot* seconds() const { return seconds_.data(); }
    /// @}

    void append(Slot slot, std::vector<Slot>& children) const;
    void append(std::span<const Slot> slots, std::vector<Slot>& children) const;
    /// The visit must not change the lists.
    template <class Visit>
    [[gnu::always_inline]] void for_each(Slot slot, Visit visit) const {
        const Slot first = firsts_[slot];
        const Slot second = seconds_[slot];
        if (first != ground) visit(first);
        if (second == ground) return;
        if (first != ground) return void(visit(second));
        for (std::size_t i = 0, end = edge_count(slot); i < end; ++i) {
            if (const Slot child = target(slot, i); child != ground) visit(child);
        }
    }

    /// Spares the list a move for each of so many more children.
    void expect(Slot parent, std::size_t more);
    void add(Slot parent, Slot child);
    /// Puts any number of limbs, or none, in a child's place.
    void replace(Slot parent, Slot child, std::span<const Slot> heirs);
    /// The second takes all the first one's children, and must have none.
    void hand_over(Slot from, Slot to);
    void clear(Slot slot);

    /// Tells it where the objects are.
    void locate_limbs(Relatives& relatives) const;

    /// For a program. Any thread may ask, while the plant does not change.
    [[nodiscard]] const Graph& view() const;
    /// Ends a plant without limbs. Gives its graph, if a program may still hold a view of that.
    [[nodiscard]] std::shared_ptr<const void> release();

private:
    [[nodiscard]] std::size_t edge_count(Slot slot) const;
    [[nodiscard]] Slot target(Slot slot, std::size_t place) const;
    [[nodiscard]] std::size_t place_of(Slot parent, Slot child);
    [[nodiscard]] bool shift_in(Slot parent, std::size_t place, std::span<const Slot> heirs);
    /// With so many gaps after each.
    void assign(Slot parent, std::span<const Slot> children, std::size_t gaps);

    std::unique_ptr<Graph> graph_;
    SlotArray<Slot> firsts_;
    SlotArray<Slot> seconds_;
};

}  // namespace meristem::detail

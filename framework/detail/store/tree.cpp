#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/limb.h>

#include <limits>

namespace meristem::detail {

Tree::Tree()
    : children_(extent_),
      parent_(extent_),
      next_(extent_),
      level_(extent_),
      order_(extent_),
      serial_(extent_) {}

Relatives Tree::relatives() const {
    Relatives relatives{
        .parents = parents(), .nexts = nexts(), .levels = levels(), .slot_count = extent_.count};
    children_.locate_limbs(relatives);
    return relatives;
}

bool Tree::are_alive(SlotRun run) const {
    return size_ + 1 == extent_.count || count_nonzero(std::span(&level_[run.first], run.count)) == run.count;
}

bool Tree::are_alive(const SlotBatch& slots) const {
    if (slots.is_run && slots.front() != ground) return are_alive(SlotRun{slots.front(), slots.size()});
    bool are_all = true;
    for (const Slot slot : slots) are_all &= alive(slot);
    return are_all;
}

void Tree::append_subtree(Slot slot, std::vector<Slot>& limbs) const {
    limbs.push_back(slot);
    for (std::size_t i = limbs.size() - 1; i < limbs.size(); ++i) append_children(limbs[i], limbs);
}

void Tree::extend_top_down(SlotSet& limbs, std::vector<Slot>& order) const {
    order.clear();
    limbs.append_to(order);
    // Mostly they bear nothing but one another, and lie after their parents. Counting shows that quickly.
    std::size_t children = 0;
    if (spans_its_size(order)) {
        const auto first = static_cast<std::uint32_t>(order.front());
        for (std::size_t i = 0; i < order.size(); ++i)
            children += children_.count(static_cast<Slot>(first + i));
    } else {
        for (const Slot slot : order) children += children_.count(slot);
    }
    if (children == 0) return;
    std::size_t in_place = 0;
    for (const Slot slot : order) {
        in_place += static_cast<std::size_t>(limbs.contains(parent_[slot])) &
                    static_cast<std::size_t>(parent_[slot] < slot);
    }
    if (in_place == children) return;

    const std::size_t given = order.size();
    bool sorted = true;
    for (std::size_t i = 0; i < order.size(); ++i) {
        const Slot slot = order[i];
        children_.for_each(slot, [&](Slot child) {
            if (!limbs.contains(child)) {
                limbs.insert(child);
                order.push_back(child);
            } else if (i >= given || child < slot) {
                sorted = false;
            }
        });
    }
    if (sorted) return;
    const std::vector<Slot> unsorted = order;
    order.clear();
    for (const Slot slot : unsorted) {
        const auto chain = static_cast<std::ptrdiff_t>(order.size());
        for (Slot step = slot; limbs.contains(step); step = parent_[step]) {
            limbs.erase(step);
            order.push_back(step);
        }
        std::reverse(order.begin() + chain, order.end());
    }
    limbs.insert(unsorted);
}

Extent Tree::extent_for(std::size_t count) const {
    if (count > std::numeric_limits<std::uint32_t>::max() - 1 - index_of(last_serial_)) {
        throw InvalidInput("a plant cannot bear more than 4 billion limbs in its life");
    }
    const std::size_t needed = first_unused_ + count - std::min(count, spare_->free.size());
    return needed <= slot_count() ? extent_ : extent_.grown_to(needed);
}

void Tree::grow(Extent to) {
    parent_.grow(extent_, to);
    next_.grow(extent_, to);
    level_.grow(extent_, to);
    order_.grow(extent_, to);
    serial_.grow(extent_, to);
}

void Tree::take_slots(std::span<Slot> slots) {
    const std::size_t reused = std::min(slots.size(), spare_->free.size());
    if (reused > 0) {
        std::vector<Slot>& free = spare_.edit().free;
        std::copy_n(free.rbegin(), reused, slots.begin());
        free.resize(free.size() - reused);
    }
    std::uint32_t unused = first_unused_;
    for (Slot& slot : slots.subspan(reused)) slot = static_cast<Slot>(unused++);
    auto serial = static_cast<std::uint32_t>(last_serial_);
    for (const Slot slot : slots) {
        serial_[slot] = static_cast<Serial>(++serial);
        next_[slot] = ground;
    }
    first_unused_ = unused;
    last_serial_ = static_cast<Serial>(serial);
    size_ += static_cast<std::uint32_t>(slots.size());
}

void Tree::link_below(Slot added, Slot slot, Relinks& relinks) {
    const Slot parent = parent_[slot];
    parent_[added] = parent;
    if (next_[parent] == slot) next_[parent] = added;
    set_parent(slot, added);
    next_[added] = slot;
    children_.replace(parent, slot, std::span(&added, 1));
    children_.add(added, slot);
    rerank(added);
    relinks.new_children.insert(parent);
    relinks.new_parent.insert(slot);
}

void Tree::link_above(Slot added, Slot slot, Relinks& relinks) {
    children_.hand_over(slot, added);
    next_[added] = std::exchange(next_[slot], ground);
    link_child(added, slot, false);
    relinks.new_children.insert(slot);
    children_.for_each(added, [&](Slot child) {
        set_parent(child, added);
        relinks.new_parent.insert(child);
    });
}

void Tree::kill(Slot slot, std::vector<Slot>& removed) {
    level_[slot] = 0;
    in_line_.erase(slot);
    --size_;
    removed.push_back(slot);
    spare_.edit().retired.push_back(slot);
}

void Tree::cut(std::span<const Slot> branches, std::vector<Slot>& removed, Relinks& relinks) {
    for (const Slot branch : branches) {
        if (!alive(branch)) continue;
        const Slot parent = parent_[branch];
        children_.replace(parent, branch, {});
        if (next_[parent] == branch) next_[parent] = ground;
        relinks.new_children.insert(parent);
        kill(branch, removed);
        for (std::size_t i = removed.size() - 1; i < removed.size(); ++i) {
            const Slot slot = removed[i];
            children_.for_each(slot, [&](Slot child) { kill(child, removed); });
            children_.clear(slot);
        }
    }
}

void Tree::dissolve(std::span<const Slot> limbs, std::vector<Slot>& removed, Relinks& relinks) {
    const std::size_t earlier = removed.size();
    for (const Slot slot : limbs) {
        if (alive(slot)) kill(slot, removed);
    }
    for (const Slot slot : std::span(removed).subspan(earlier)) {
        if (parent_[slot] == ground || alive(parent_[slot])) close_over(slot, relinks);
    }
}

// Replaces it by its own children, in place, however many dead limbs lie in a row.
void Tree::close_over(Slot dead, Relinks& relinks) {
    thread_local std::vector<Slot> heirs;
    thread_local std::vector<Slot> pending;
    const Slot parent = parent_[dead];
    if (next_[parent] == dead) {
        while (next_[parent] != ground && !alive(next_[parent])) next_[parent] = next_[next_[parent]];
    }
    heirs.clear();
    pending.assign(1, dead);
    while (!pending.empty()) {
        const Slot slot = pending.back();
        pending.pop_back();
        if (alive(slot)) {
            heirs.push_back(slot);
            set_parent(slot, parent);
            continue;
        }
        const auto first = std::ssize(pending);
        append_children(slot, pending);
        std::reverse(pending.begin() + first, pending.end());
        children_.clear(slot);
    }
    children_.replace(parent, dead, heirs);
    relinks.new_parent.insert(heirs);
    relinks.new_children.insert(parent);
}

bool Tree::rerank(Slot slot) {
    const std::uint32_t level = level_[parent_[slot]] + 1;
    const std::uint32_t order = order_[parent_[slot]] + (lateral(slot) ? 1 : 0);
    const bool changed = level != level_[slot] || order != order_[slot];
    level_[slot] = level;
    order_[slot] = order;
    return changed;
}

void Tree::recycle() {
    if (!has_slots_to_recycle()) return;
    auto& [free, retired] = spare_.edit();
    free.insert(free.end(), retired.rbegin(), retired.rend());
    retired = std::vector<Slot>();
}

}  // namespace meristem::detail

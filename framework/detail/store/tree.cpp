#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/detail/store/tree_links.h>
#include <meristem/framework/errors.h>

#include <limits>

namespace meristem::detail {

// Most limbs have two children at most, and the columns know those without a look at the edges.
template <class Visit>
void Tree::for_each_child(Slot slot, Visit visit) const {
    if (const std::uint32_t count = child_count_[slot]; count <= 2) {
        if (count > 0) visit(first_child_[slot]);
        if (count > 1) visit(second_child_[slot]);
        return;
    }
    for (const auto& edge : graph_->links.out_edge_list(index_of(slot)))
        visit(static_cast<Slot>(edge.get_target()));
}

void Tree::link(Slot parent, Slot child) {
    boost::add_edge(index_of(parent), index_of(child), graph_->links);
    const std::uint32_t earlier = child_count_[parent]++;
    if (earlier < 2) (earlier == 0 ? first_child_ : second_child_)[parent] = child;
}

void Tree::recount_children(Slot slot) {
    const auto& edges = graph_->links.out_edge_list(index_of(slot));
    child_count_[slot] = static_cast<std::uint32_t>(edges.size());
    first_child_[slot] = edges.empty() ? ground : static_cast<Slot>(edges.front().get_target());
    if (edges.size() > 1) second_child_[slot] = static_cast<Slot>(edges[1].get_target());
}

Tree::Tree()
    : graph_(std::make_unique<Graph>()),
      parent_(1),
      next_(1),
      first_child_(1),
      second_child_(1),
      child_count_(1),
      level_(1),
      order_(1),
      serial_(1) {}

Tree::~Tree() = default;

const Limb* Tree::limb(Slot slot) const {
    return graph_->links[index_of(slot)].limb;
}

void Tree::gather_limbs(std::span<const Slot> slots, const Limb** limbs) const {
    for (const Slot slot : slots) {
        *limbs = limb(slot);
        __builtin_prefetch(*limbs++);
    }
}

Relatives Tree::relatives() const {
    const auto& first = graph_->links.m_vertices.front();
    return {parent_.data(), next_.data(), reinterpret_cast<const std::byte*>(&first.m_property.limb),
            sizeof first};
}

void Tree::set_limb(Slot slot, const Limb* limb) {
    graph_->links[index_of(slot)].limb = limb;
}

bool Tree::are_alive(Slot first, std::size_t count) const {
    return size_ + 1 == slot_count() || count_nonzero(levels().subspan(index_of(first), count)) == count;
}

void Tree::append_children(Slot slot, std::vector<Slot>& children) const {
    for_each_child(slot, [&](Slot child) { children.push_back(child); });
}

void Tree::append_subtree(Slot slot, std::vector<Slot>& limbs) const {
    limbs.push_back(slot);
    for (std::size_t i = limbs.size() - 1; i < limbs.size(); ++i) append_children(limbs[i], limbs);
}

void Tree::take_top_down(SlotSet& limbs, std::vector<Slot>& order) const {
    order.clear();
    limbs.append_to(order);
    const std::size_t given = order.size();
    bool sorted = true;
    for (std::size_t i = 0; i < order.size(); ++i) {
        const Slot slot = order[i];
        for_each_child(slot, [&](Slot child) {
            if (!limbs.contains(child)) {
                limbs.insert(child);
                order.push_back(child);
            } else if (i >= given || child < slot) {
                sorted = false;
            }
        });
    }
    if (sorted) {
        limbs.clear();
        return;
    }
    const std::vector<Slot> unsorted = std::exchange(order, {});
    for (const Slot slot : unsorted) {
        const auto chain = static_cast<std::ptrdiff_t>(order.size());
        for (Slot step = slot; limbs.contains(step); step = parent_[step]) {
            limbs.erase(step);
            order.push_back(step);
        }
        std::reverse(order.begin() + chain, order.end());
    }
}

void Tree::make_room(std::size_t count) {
    if (count > std::numeric_limits<std::uint32_t>::max() - 1 - index_of(last_serial_)) {
        throw InvalidInput("a plant cannot bear more than 4 billion limbs in its life");
    }
    const std::size_t needed = first_unused_ + count - std::min(count, free_.size());
    if (needed <= slot_count()) return;
    grow_columns(needed, parent_, next_, first_child_, second_child_, child_count_, level_, order_, serial_);
    reserve_column(needed, graph_->links.m_vertices);
    while (boost::num_vertices(graph_->links) < needed) boost::add_vertex(graph_->links);
}

Slot Tree::take_slot() {
    Slot slot{};
    if (free_.empty()) {
        slot = static_cast<Slot>(first_unused_++);
    } else {
        slot = free_.back();
        free_.pop_back();
    }
    last_serial_ = static_cast<Serial>(index_of(last_serial_) + 1);
    serial_[slot] = last_serial_;
    next_[slot] = ground;
    ++size_;
    return slot;
}

Slot Tree::add_child(Slot parent, bool lateral, Relinks& relinks) {
    const Slot child = take_slot();
    parent_[child] = parent;
    if (!lateral && next_[parent] == ground) next_[parent] = child;
    link(parent, child);
    rerank(child);
    relinks.new_children.push_back(parent);
    return child;
}

Slot Tree::add_below(Slot slot, Relinks& relinks) {
    const Slot added = take_slot();
    const Slot parent = parent_[slot];
    parent_[added] = parent;
    if (next_[parent] == slot) next_[parent] = added;
    parent_[slot] = added;
    next_[added] = slot;
    link(added, slot);
    rerank(added);
    stale_.insert(parent);
    relinks.new_children.push_back(parent);
    relinks.new_parent.push_back(slot);
    return added;
}

Slot Tree::add_above(Slot slot, Relinks& relinks) {
    std::vector<Slot> children;
    list_current_children(slot, children);
    const Slot next = std::exchange(next_[slot], ground);
    set_children(slot, {});
    const Slot added = add_child(slot, false, relinks);
    next_[added] = next;
    set_children(added, children);
    for (const Slot child : children) {
        parent_[child] = added;
        relinks.new_parent.push_back(child);
    }
    return added;
}

void Tree::list_current_children(Slot slot, std::vector<Slot>& children) const {
    children.clear();
    for_each_child(slot, [&](Slot child) {
        while (parent_[child] != slot) child = parent_[child];
        children.push_back(child);
    });
}

void Tree::set_children(Slot slot, std::span<const Slot> children) {
    boost::clear_out_edges(index_of(slot), graph_->links);
    recount_children(slot);
    for (const Slot child : children) link(slot, child);
}

void Tree::mend() {
    std::vector<Slot> children;
    stale_.for_each([&](Slot parent) {
        list_current_children(parent, children);
        set_children(parent, children);
    });
    stale_.clear();
}

void Tree::kill(Slot slot, std::vector<Slot>& removed) {
    level_[slot] = 0;
    --size_;
    removed.push_back(slot);
    retired_.push_back(slot);
}

void Tree::cut(std::span<const Slot> branches, std::vector<Slot>& removed, Relinks& relinks) {
    for (const Slot branch : branches) {
        if (!alive(branch)) continue;
        stale_.insert(parent_[branch]);
        kill(branch, removed);
        for (std::size_t i = removed.size() - 1; i < removed.size(); ++i) {
            const Slot slot = removed[i];
            for_each_child(slot, [&](Slot child) {
                if (alive(child)) kill(child, removed);
            });
            set_children(slot, {});
        }
    }
    stale_.for_each([&](Slot parent) {
        const auto is_dead = [this](const LimbGraph::edge_descriptor& edge) {
            return !alive(static_cast<Slot>(boost::target(edge, graph_->links)));
        };
        boost::remove_out_edge_if(index_of(parent), is_dead, graph_->links);
        recount_children(parent);
        if (!alive(next_[parent])) next_[parent] = ground;
        relinks.new_children.push_back(parent);
    });
    stale_.clear();
}

void Tree::dissolve(std::span<const Slot> limbs, std::vector<Slot>& removed, Relinks& relinks) {
    for (const Slot slot : limbs) {
        if (!alive(slot)) continue;
        stale_.insert(parent_[slot]);
        kill(slot, removed);
    }
    stale_.for_each([&](Slot parent) {
        if (parent == ground || alive(parent)) adopt_orphans(parent, relinks);
    });
    stale_.clear();
}

// Replaces each dead child by its own children, in place, however many dead limbs lie in a row.
void Tree::adopt_orphans(Slot slot, Relinks& relinks) {
    while (next_[slot] != ground && !alive(next_[slot])) next_[slot] = next_[next_[slot]];
    std::vector<Slot> children;
    std::vector<Slot> pending;
    const auto open = [&](Slot parent) {
        const auto first = static_cast<std::ptrdiff_t>(pending.size());
        append_children(parent, pending);
        std::reverse(pending.begin() + first, pending.end());
        set_children(parent, {});
    };
    open(slot);
    while (!pending.empty()) {
        const Slot child = pending.back();
        pending.pop_back();
        if (!alive(child)) {
            open(child);
            continue;
        }
        children.push_back(child);
        if (std::exchange(parent_[child], slot) != slot) relinks.new_parent.push_back(child);
    }
    set_children(slot, children);
    relinks.new_children.push_back(slot);
}

bool Tree::rerank(Slot slot) {
    const std::uint32_t level = level_[parent_[slot]] + 1;
    const std::uint32_t order = order_[parent_[slot]] + (lateral(slot) ? 1 : 0);
    const bool changed = level != level_[slot] || order != order_[slot];
    level_[slot] = level;
    order_[slot] = order;
    return changed;
}

std::shared_ptr<const void> Tree::release_graph() {
    if (!is_graph_viewed) return nullptr;
    graph_->links.m_vertices.resize(1);
    graph_->links.m_vertices.shrink_to_fit();
    return std::move(graph_);
}

void Tree::recycle() {
    free_.insert(free_.end(), retired_.rbegin(), retired_.rend());
    retired_.clear();
}

}  // namespace meristem::detail

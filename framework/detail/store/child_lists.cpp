#include <meristem/framework/detail/store/child_lists.h>
#include <meristem/framework/detail/store/limb_graph.h>

#include <algorithm>
#include <mutex>

namespace meristem::detail {
namespace {

using StoredEdge = LimbGraph::StoredEdge;

// Up to so many edges are searched and moved one by one.
constexpr std::size_t narrow_fork = 32;

// Boost allocates a byte for each edge, whose address tells edges apart. That doubles the cost of a link,
// and only a program's algorithms need it.
void append_edge(ChildLists::Graph& graph, Slot parent, Slot child) {
    auto& edges = graph.links.out_edge_list(index_of(parent));
    if (graph.is_viewed.load(std::memory_order_relaxed)) {
        edges.emplace_back(index_of(child));
    } else {
        edges.emplace_back().get_target() = index_of(child);
    }
}

}  // namespace

ChildLists::ChildLists(Extent extent) : graph_(std::make_unique<Graph>()) {
    grow({}, extent);
}

ChildLists::~ChildLists() = default;

void ChildLists::grow(Extent from, Extent to) {
    firsts_.grow(from, to);
    seconds_.grow(from, to);
    graph_->links.m_vertices.reserve(to.capacity);
    graph_->links.m_vertices.resize(to.count);
}

std::size_t ChildLists::edge_count(Slot slot) const {
    return graph_->links.out_edge_list(index_of(slot)).size();
}

Slot ChildLists::target(Slot slot, std::size_t place) const {
    return static_cast<Slot>(graph_->links.out_edge_list(index_of(slot))[place].get_target());
}

void ChildLists::append(Slot slot, std::vector<Slot>& children) const {
    if (count(slot) <= 2) return for_each(slot, [&](Slot child) { children.push_back(child); });
    const std::size_t earlier = children.size();
    children.resize(earlier + count(slot) + 1);
    Slot* out = &children[earlier];
    for (const StoredEdge& edge : graph_->links.out_edge_list(index_of(slot))) {
        *out = static_cast<Slot>(edge.get_target());
        out += edge.get_target() != index_of(ground) ? 1 : 0;
    }
    children.pop_back();
}

// Without a branch on the number of children, which would often be mispredicted.
void ChildLists::append(std::span<const Slot> slots, std::vector<Slot>& children) const {
    std::size_t end = children.size();
    std::size_t total = 0;
    for (const Slot slot : slots) total += count(slot);
    children.resize(end + total + 2);
    Slot* const out = children.data();
    for (const Slot slot : slots) {
        if (count(slot) > 2) {
            for_each(slot, [&](Slot child) { out[end++] = child; });
            continue;
        }
        out[end] = firsts_[slot];
        out[end + 1] = seconds_[slot];
        end += count(slot);
    }
    children.resize(end);
}

void ChildLists::expect(Slot parent, std::size_t more) {
    if (count(parent) == 0) graph_->links.out_edge_list(index_of(parent)).reserve(more);
}

void ChildLists::add(Slot parent, Slot child) {
    const std::uint32_t earlier = count(parent);
    // Three children are common, and the list would double.
    if (earlier == 2) graph_->links.out_edge_list(index_of(parent)).reserve(3);
    append_edge(*graph_, parent, child);
    if (earlier == 0) {
        firsts_[parent] = child;
    } else if (earlier == 1) {
        seconds_[parent] = child;
    } else {
        firsts_[parent] = ground;
        seconds_[parent] = static_cast<Slot>(earlier + 1);
    }
}

void ChildLists::clear(Slot slot) {
    graph_->links.out_edge_list(index_of(slot)) = std::vector<StoredEdge>();
    firsts_[slot] = seconds_[slot] = ground;
}

void ChildLists::assign(Slot parent, std::span<const Slot> children, std::size_t gaps) {
    graph_->links.out_edge_list(index_of(parent)).clear();
    firsts_[parent] = seconds_[parent] = ground;
    for (const Slot child : children) {
        add(parent, child);
        for (std::size_t gap = 0; gap < gaps; ++gap) append_edge(*graph_, parent, ground);
    }
}

void ChildLists::hand_over(Slot from, Slot to) {
    graph_->links.out_edge_list(index_of(from)).swap(graph_->links.out_edge_list(index_of(to)));
    std::swap(firsts_[from], firsts_[to]);
    std::swap(seconds_[from], seconds_[to]);
}

// A place is checked before it is used, so nothing has to keep the places up to date.
std::size_t ChildLists::place_of(Slot parent, Slot child) {
    IdVector<Slot, std::uint32_t>& places = graph_->places.edit();
    if (places.size() < graph_->links.m_vertices.size()) grow_column(graph_->links.m_vertices.size(), places);
    const std::size_t end = edge_count(parent);
    const auto is_right = [&] { return places[child] < end && target(parent, places[child]) == child; };
    // From the end, where the newest children are.
    for (std::size_t place = end; !is_right();) {
        --place;
        places[target(parent, place)] = static_cast<std::uint32_t>(place);
    }
    return places[child];
}

// Moves the edges that follow into the nearest gaps. False if those are too far.
bool ChildLists::shift_in(Slot parent, std::size_t place, std::span<const Slot> heirs) {
    std::vector<Slot> moving(heirs.begin(), heirs.end());
    const std::size_t end = edge_count(parent);
    for (std::size_t next = place + 1; next < end && next - place < moving.size(); ++next) {
        if (target(parent, next) != ground) moving.push_back(target(parent, next));
        if (moving.size() > 2 * heirs.size() + narrow_fork) return false;
    }
    while (edge_count(parent) < place + moving.size()) append_edge(*graph_, parent, ground);
    auto& edges = graph_->links.out_edge_list(index_of(parent));
    edges[place].get_target() = index_of(ground);
    for (const Slot child : moving) {
        graph_->places.edit()[child] = static_cast<std::uint32_t>(place);
        edges[place++].get_target() = index_of(child);
    }
    seconds_[parent] = static_cast<Slot>(count(parent) - 1 + heirs.size());
    return true;
}

void ChildLists::replace(Slot parent, Slot child, std::span<const Slot> heirs) {
    const bool stays_wide = count(parent) > narrow_fork && count(parent) > edge_count(parent) / 4;
    if (stays_wide && shift_in(parent, place_of(parent, child), heirs)) return;
    thread_local std::vector<Slot> children;
    children.clear();
    for_each(parent, [&](Slot other) {
        if (other != child) return children.push_back(other);
        children.insert(children.end(), heirs.begin(), heirs.end());
    });
    assign(parent, children, stays_wide ? 1 : 0);
}

void ChildLists::locate_limbs(Relatives& relatives) const {
    const auto& first = graph_->links.m_vertices.front();
    relatives.objects = reinterpret_cast<const std::byte*>(&first.m_property.limb);
    relatives.stride = sizeof first;
}

const ChildLists::Graph& ChildLists::view() const {
    static std::mutex first_views;
    if (graph_->is_viewed) return *graph_;
    const std::scoped_lock lock(first_views);
    if (graph_->is_viewed) return *graph_;
    for (auto& vertex : graph_->links.m_vertices) {
        for (StoredEdge& edge : vertex.m_out_edges) edge = StoredEdge(edge.get_target());
    }
    graph_->is_viewed = true;
    return *graph_;
}

std::shared_ptr<const void> ChildLists::release() {
    if (!graph_->is_viewed) return nullptr;
    graph_->places = {};
    graph_->links.m_vertices.resize(1);
    graph_->links.m_vertices.shrink_to_fit();
    return std::move(graph_);
}

}  // namespace meristem::detail

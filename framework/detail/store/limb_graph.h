#pragma once

#include <meristem/framework/detail/base/lazy.h>
#include <meristem/framework/detail/store/child_lists.h>
#include <meristem/framework/plant_graph.h>

#include <atomic>

namespace meristem::detail {

// Held by pointer because an adjacency_list cannot move, and to keep Boost out of other headers.
struct ChildLists::Graph {
    LimbGraph links;
    /// Where each child of a wide fork was last seen among its parent's edges.
    Lazy<IdVector<Slot, std::uint32_t>> places;
    /// By a program, through `graph_of`.
    std::atomic<bool> is_viewed = false;
};

}  // namespace meristem::detail

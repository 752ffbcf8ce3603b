#pragma once

#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/plant_graph.h>

namespace meristem::detail {

// Held by pointer because an adjacency_list cannot move, and to keep Boost out of tree.h.
struct Tree::Graph {
    LimbGraph links{1};
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/plant.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/filtered_graph.hpp>

#include <cstddef>

namespace meristem {

struct LimbVertex {
    const Limb* limb = nullptr;
};

/// The graph that a plant holds. Edges run from parent to child, and a vertex's index is its limb's slot.
using LimbGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, LimbVertex>;

struct LivingVertex {
    const LimbGraph* graph = nullptr;
    bool operator()(std::size_t vertex) const { return (*graph)[vertex].limb != nullptr; }
};

/// The living limbs alone; `graph[vertex].limb` is never null. As with any filtered graph,
/// `num_vertices` bounds the indices, for sizing property maps: Plant::size counts the limbs.
using PlantGraph = boost::filtered_graph<const LimbGraph, boost::keep_all, LivingVertex>;

/// A read-only view, which follows the plant as it grows.
[[nodiscard]] PlantGraph graph_of(const Plant& plant);

[[nodiscard]] inline PlantGraph::vertex_descriptor vertex_of(const Limb& limb) {
    return static_cast<PlantGraph::vertex_descriptor>(limb.id().slot);
}

}  // namespace meristem

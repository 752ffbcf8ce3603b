// A Boost.Graph algorithm on a plant: how far sap has to travel from the root to the farthest tip.

#include <meristem/framework/plant_graph.h>
#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>

#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/property_map/function_property_map.hpp>

#include <iostream>

using namespace meristem;

int main(int count, char** arguments) try {
    const Scene scene = Scene::load(count > 1 ? arguments[1] : "oak", builtin_registry());
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    const Plant& plant = world.plant(PlantId{0});
    if (plant.root() == nullptr) throw std::runtime_error("the plant has died");

    const PlantGraph graph = graph_of(plant);
    const auto length = boost::make_function_property_map<PlantGraph::edge_descriptor>(
        [&](PlantGraph::edge_descriptor edge) { return graph[boost::target(edge, graph)].limb->length(); });
    std::vector<double> distances(boost::num_vertices(graph));
    boost::dijkstra_shortest_paths(graph, vertex_of(*plant.root()),
                                   boost::weight_map(length).distance_map(distances.data()));

    double longest = 0;
    for (const Limb& limb : plant.root()->subtree()) longest = std::max(longest, distances[vertex_of(limb)]);
    std::cout << "the longest path is " << plant.root()->length() + longest << " long\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}

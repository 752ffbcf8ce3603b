#include <meristem/framework/plant_graph.h>

#include "support/worlds.h"

#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/topological_sort.hpp>
#include <boost/property_map/function_property_map.hpp>

namespace meristem::test {
namespace {

TEST_CASE("angles turn a limb as the frame's conventions say") {
    const auto heading_after = [](const Angles& angles) {
        World world;
        Plant& plant = world.add_plant(bare_stem());
        return plant.find(plant.sprout(plant.root()->id(), {.kind = "stem", .angles = angles}))->heading();
    };
    CHECK(heading_after({}) == NearPoint{{0, 1, 0}});
    CHECK(heading_after({.turn = 90}) == NearPoint{{-1, 0, 0}});
    CHECK(heading_after({.pitch = 90}) == NearPoint{{0, 0, -1}});
    CHECK(heading_after({.roll = 90, .turn = 90}) == NearPoint{{0, 0, -1}});
    CHECK(heading_after({.turn = 90, .twist = 70}) == NearPoint{{-1, 0, 0}});
}

TEST_CASE("F(3)-(90)F(2)-(90)F(1) visits (0,3), (2,3) and (2,2)") {
    World world;
    const Shoot third{.kind = "stem", .length = 1, .angles = Angles{.turn = -90}};
    const Shoot second{.kind = "stem", .length = 2, .angles = Angles{.turn = -90}, .sprouts = {third}};
    world.add_plant(bare_stem().set_start({.kind = "stem", .length = 3, .sprouts = {second}}));
    CHECK(limbs(world)[0]->tip() == NearPoint{{0, 3, 0}});
    CHECK(limbs(world)[1]->tip() == NearPoint{{2, 3, 0}});
    CHECK(limbs(world)[2]->tip() == NearPoint{{2, 2, 0}});
}

TEST_CASE("a removed limb's id names nothing, even once its slot is reused") {
    World world;
    Plant& plant = world.add_plant(bare_stem());
    const Plant& other = world.add_plant(bare_stem());
    const LimbId root = plant.root()->id();
    const LimbId twig = plant.sprout(root, {.kind = "stem"});
    CHECK(plant.remove_branch(twig));
    CHECK_FALSE(plant.remove_branch(twig));
    world.tick();

    const LimbId successor = plant.sprout(root, {.kind = "stem"});
    REQUIRE(successor.slot == twig.slot);
    CHECK(plant.find(twig) == nullptr);
    CHECK(world.find(successor) != nullptr);
    CHECK(world.find(LimbId{}) == nullptr);
    CHECK(other.find(root) == nullptr);
    CHECK(error_of([&] { plant.sprout(twig, {.kind = "stem"}); }) == Mentions{"no living limb"});
}

TEST_CASE("a limb keeps its id, age and shared attributes when it changes kind") {
    World world;
    Plant& plant = world.add_plant(bare_stem());
    const LimbId id = plant.root()->id();
    plant.edit(id).set_length(2.5);
    world.run_to(3);
    plant.become(id, "leaf");

    const Limb& leaf = *plant.find(id);
    CHECK(leaf.kind() == "leaf");
    CHECK(leaf.age() == 3);
    CHECK(leaf.length() == 2.5);
    CHECK(leaf.get("breadth") == 0.5);
    CHECK_FALSE(leaf.has("taper"));
}

TEST_CASE("a refused edit leaves the plant as it was") {
    World world;
    Plant& plant = world.add_plant(bare_stem());
    const LimbId root = plant.root()->id();
    const std::uint64_t before = world.hash();
    const Shoot bad_grandchild{.kind = "stem", .sprouts = {{.kind = "stem", .radius = -1}}};
    CHECK(error_of([&] { plant.sprout(root, bad_grandchild); }) == Mentions{"radius must not be negative"});
    CHECK(error_of([&] { plant.sprout(root, {.kind = "stme"}); }) == Mentions{"did you mean 'stem'"});
    CHECK(error_of([&] { plant.split(root, 1.5); }) == Mentions{"0 to 1"});
    CHECK(error_of([&] { plant.edit(root).set_length(std::nan("")); }) == Mentions{"finite"});
    CHECK(error_of([&] { plant.edit(root).set("lenght", 1); }) == Mentions{"did you mean 'length'"});
    CHECK(world.hash() == before);
    world.tick();
    CHECK(plant.size() == 1);
}

TEST_CASE("Boost.Graph algorithms see the living limbs alone") {
    World world;
    Plant& plant = world.add_plant(bare_stem());
    const LimbId root = plant.root()->id();
    const LimbId doomed = plant.sprout(root, {.kind = "stem", .sprouts = {{.kind = "leaf"}}});
    const LimbId twig =
        plant.sprout(plant.sprout(root, {.kind = "stem", .length = 2}), {.kind = "stem", .length = 4});
    plant.remove_branch(doomed);

    const PlantGraph graph = graph_of(plant);
    std::vector<PlantGraph::vertex_descriptor> tips_first;
    boost::topological_sort(graph, std::back_inserter(tips_first));
    REQUIRE(tips_first.size() == 3);
    CHECK(graph[tips_first.front()].limb->id() == twig);
    CHECK(graph[tips_first.back()].limb->id() == root);

    std::vector<double> distances(num_vertices(graph));
    const auto lengths = boost::make_function_property_map<PlantGraph::edge_descriptor>(
        [&](const PlantGraph::edge_descriptor& edge) { return graph[target(edge, graph)].limb->length(); });
    boost::dijkstra_shortest_paths(graph, vertex_of(*plant.root()),
                                   boost::weight_map(lengths).distance_map(distances.data()));
    CHECK(distances[vertex_of(*plant.find(twig))] == 6);
}

TEST_CASE("a chain of a million limbs is an ordinary plant") {
    World world =
        plant_yaml(cell_scene("{kind: cell, repeat: 1000000}", "[{when: level == 1, set: {turn: 90}}]"));
    Plant& plant = first_plant(world);
    const LimbId top = limbs(world).back()->id();
    world.tick();
    CHECK(plant.find(top)->tip() == NearPoint{{-1e6, 0, 0}, 1e-3});
    CHECK(plant.find(top)->ancestors().size() == 999'999);
    CHECK(plant.root()->subtree().size() == 1'000'000);

    plant.insert(plant.root()->id(), {.kind = "stem"});
    CHECK(plant.find(top)->level() == 1'000'001);
    plant.remove_branch(plant.root()->id());
    world.tick();
    CHECK(world.limb_count() == 0);
    CHECK(plant.root() == nullptr);
}

}  // namespace
}  // namespace meristem::test

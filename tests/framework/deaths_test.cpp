#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/plant_graph.h>
#include <meristem/framework/snapshot.h>

#include "support/process.h"
#include "support/worlds.h"

namespace meristem::test {
namespace {

// Each plant sows one in its first tick, and dies in its second.
const std::string annuals = R"(
ticks: 50
species:
  annual:
    start: {kind: stem, length: 2}
    rules:
      - {name: sow, type: seeding, when: age == 1}
      - {name: die, when: age == 2, remove: branch}
plants: {species: annual, count: 10}
)";

TEST_CASE("a world lets go of its dead plants, but not of what its rules did to them") {
    const Scene scene = Scene::parse(annuals, builtin_registry());
    World world = scene.create_world();
    world.run_to(25);
    CHECK(detail::WorldState::of(world).plants().own().size() <= 30);

    const TemporaryFolder folder;
    save_snapshot(scene, world, folder.path("w.meristem"));
    const World resumed = grow_shipped(folder.path("w.meristem"));
    world.run_to(50);
    CHECK(resumed.hash() == world.hash());
    for (const World* grown : {&resumed, &std::as_const(world)}) {
        CHECK(grown->plants().size() == 510);
        CHECK(fired(*grown, "sow") == 500);
        CHECK(grown->rule_tallies().back().removed.limbs == 490);
        CHECK(grown->rule_tallies().back().removed.length == 980);
    }
}

TEST_CASE("what a program holds of a plant stays valid after its death") {
    World world = plant_yaml(annuals);
    Plant& plant = world.plant(PlantId{3});
    const Vec3 place = plant.position();
    const LimbId limb = plant.root()->id();
    const PlantGraph graph = graph_of(plant);
    world.run_to(10);

    CHECK(&world.plant(PlantId{3}) == &plant);
    CHECK(plant.id() == PlantId{3});
    CHECK(plant.species() == "annual");
    CHECK(plant.position() == place);
    CHECK(plant.limbs().empty());
    CHECK(world.find(limb) == nullptr);
    CHECK(plant.cut(limb).limbs == 0);
    CHECK(plant.fell().limbs == 0);
    CHECK(error_of([&] { plant.sprout(limb, {.kind = "stem"}); }) == Mentions{"no limbs"});
    for (const PlantGraph& view : {graph, graph_of(plant)})
        CHECK(boost::vertices(view).first == boost::vertices(view).second);
}

}  // namespace
}  // namespace meristem::test

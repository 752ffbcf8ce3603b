#include <meristem/framework/summary.h>
#include <meristem/limbs/stem.h>

#include "support/worlds.h"

#include <algorithm>

namespace meristem::test {
namespace {

std::string sowing(const std::string& keys, const std::string& rest = "") {
    return "ticks: 3\nspecies: {s: {limbs: {stem: {attributes: {light: 1}}}, start: {kind: stem}, rules: "
           "[{type: light}, {type: seeding, " +
           keys + "}]}}\n" + rest;
}

TEST_CASE("seeds become plants on the ground, which seed in their turn") {
    const World world = grow_yaml(
        sowing("when: age == 1, count: 2, distance: 3 + index, direction: 90 * index", "terrain: x / 10"));
    REQUIRE(living_plants(world) == 1 + 2 + 4 + 8);
    CHECK(world.plants()[1]->position() == NearPoint{{3, 0.3, 0}});
    CHECK(world.plants()[2]->position() == NearPoint{{0, 0, 4}});
    CHECK(world.plants()[1]->root()->age() == 2);
}

TEST_CASE("a seed is lost in shade, near a living plant, and outside its bed") {
    const auto plants = [](const std::string& keys, const std::string& rest = "") {
        return living_plants(
            grow_yaml(sowing("when: tick == 1, count: 4, distance: 1 + index, direction: 0, " + keys, rest)));
    };
    CHECK(plants("clearance: 0") == 5);
    CHECK(plants("clearance: 1.5") == 3);
    CHECK(plants("within: {sphere: {radius: 3.5}}") == 4);
    // The tip is one voxel up, so its shadow on the ground reaches one voxel aside.
    CHECK(plants("min_light: 0.95") == 4);
}

TEST_CASE("a spreading population is the same on any threads, with or without sleep") {
    const std::string scene = R"(
ticks: 40
params: {size: 1}
species:
  weed:
    start: {kind: stem, length: size}
    rules:
      - {type: seeding, when: age % 3 == 0 and chance(0.8), count: 2, distance: uniform(1, 4), clearance: 1}
      - {when: age > 7, remove: branch}
plants: {species: weed, count: 4, params: {size: 1 + index}}
)";
    const World world = grow_yaml(scene, {.threads = 2});
    REQUIRE(world.plants().size() > 2 * living_plants(world));
    CHECK(world.hash() == grow_yaml(scene, {.threads = 1, .sleep = false}).hash());
    CHECK(std::ranges::max(values(world, "length")) == 4);
}

TEST_CASE("endless seeding meets the limb budget") {
    CHECK(error_of([] { return grow_yaml(sowing("count: 30"), {.max_limbs = 500}); }) ==
          Mentions{"budget of 500 limbs"});
}

TEST_CASE("a program's own class takes the place of a later built-in one of its name") {
    class Own final : public Stem {};
    class Idle final : public Rule {
        void run(Pass& /*pass*/) const override {}
    };
    Registry registry = builtin_registry();
    registry.add_kind<Own>("woody_stem");
    registry.add_rule<Idle>("seeding");
    World world =
        Scene::parse("species: {s: {start: {kind: woody_stem}, rules: [{type: seeding}]}}", registry)
            .create_world();
    world.tick();
    CHECK(living_plants(world) == 1);
    CHECK(dynamic_cast<const Own*>(first_plant(world).root()) != nullptr);
    CHECK(error_of([&] { registry.add_rule<Idle>("seeding"); }) == Mentions{"already registered"});
}

}  // namespace
}  // namespace meristem::test

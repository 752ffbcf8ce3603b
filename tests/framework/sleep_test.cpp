#include "support/worlds.h"

namespace meristem::test {
namespace {

std::size_t visits(World& world, Tick ticks) {
    std::size_t visited = 0;
    for (Tick tick = 0; tick < ticks; ++tick) {
        world.tick();
        visited += world.last_tick().visited;
    }
    return visited;
}

TEST_CASE("a condition on the clock sets an alarm instead of polling, however it is worded") {
    for (const std::string condition :
         {"age == 500", "500 == age", "age == 500 and chance(1)", "not (age != 500)",
          "time >= 500 and u == 0", "tick % 1001 == 500", "age * age == 250000", "abs(age - 500) < 0.5",
          "floor(age / 500) == 1 and u < 1", "if(age < 500, 0, u == 0)", "exp(age / 100) > 148 and u == 0",
          "age == 500 and world.limbs < 9"}) {
        CAPTURE(condition);
        World world = plant_yaml(cell_scene("{kind: cell}", "[{when: '" + condition + "', set: {u: tick}}]"));
        CHECK(visits(world, 1000) <= 3);
        CHECK(values(world, "u") == std::vector{500.0});
    }
}

TEST_CASE("a chance is drawn only in the ticks that the rest of the condition allows") {
    World world = plant_yaml(
        cell_scene("{kind: cell, repeat: 1000}", "[{when: age == 5 and chance(0.5), set: {u: 1}}]"));
    CHECK(visits(world, 1) == 1000);
    CHECK(visits(world, 3) == 0);
    CHECK(visits(world, 1) == 1000);
    CHECK(visits(world, 100) < 600);
    CHECK(visits(world, 100) == 0);
}

TEST_CASE("a value that follows the age sleeps once it has levelled off") {
    World world = plant_yaml(cell_scene("{kind: cell}", "[{set: {u: 'min(age / 20, 1)'}}]"));
    CHECK(visits(world, 21) == 21);
    CHECK(visits(world, 500) == 0);
    CHECK(values(world, "u") == std::vector{1.0});
}

TEST_CASE("a signal along a long chain costs its front, not the chain") {
    World world = plant_yaml(
        cell_scene("{kind: cell, repeat: 10000, u: index == 0}", "[{when: parent.u == 1, set: {u: 1}}]"));
    world.tick();
    CHECK(visits(world, 100) == 200);
    CHECK(fired(world, "rule 1") == 101);
}

TEST_CASE("a rule on a world total sleeps until the total changes") {
    World world = plant_yaml(cell_scene("{kind: cell}", "[{when: world.limbs > 1, set: {u: 1}}]"));
    world.run_to(3);
    CHECK(visits(world, 50) == 0);
    world.add_plant(bare_stem());
    world.tick();
    CHECK(values(world, "u", "cell") == std::vector{1.0});
}

TEST_CASE("a resting world does nothing, and an edit wakes only what it touches") {
    World world = grow_shipped("orchard", {.set = {{"trees", "4"}}});
    CHECK(visits(world, 5) == 0);
    CHECK(world.changes().empty());

    const LimbId twig = limbs(world).back()->id();
    world.plant(twig.plant).edit(twig).set_length(0.95);
    world.tick();
    CHECK(world.last_tick().visited == 1);
    CHECK(world.changes().size() == 1);
    CHECK(world.find(twig)->length() == 0.95 * 1.1);
}

TEST_CASE("without sleep, every rule is tried on every limb") {
    const World world = grow_shipped("orchard", {.sleep = false, .set = {{"trees", "2"}}});
    CHECK(world.last_tick().visited == 3 * 2 * 1023);
    CHECK(world.last_tick().moved == 0);
}

}  // namespace
}  // namespace meristem::test

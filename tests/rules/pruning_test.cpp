#include <meristem/framework/shape.h>
#include <meristem/rules/pruning.h>

#include "support/worlds.h"

namespace meristem::test {
namespace {

const std::string mast = "{kind: cell, repeat: 5}";

TEST_CASE("a cut leaves a stub, wounds it, and reports what it removed") {
    World world = plant_yaml(cell_scene(mast, "[]"));
    Plant& plant = first_plant(world);
    const std::vector<const Limb*> all = limbs(world);
    const LimbId top = all[4]->id();
    const Cuttings headed = plant.cut(all[2]->id(), 0.25);
    CHECK(headed.limbs == 2);
    CHECK(headed.length == Near{2.75});
    CHECK(values(world, "length") == std::vector{1.0, 1.0, 0.25});
    CHECK(plant.cut(top).limbs == 0);

    const Cuttings thinned = plant.cut(all[2]->id());
    CHECK(thinned.limbs == 1);
    CHECK(thinned.length == Near{0.25});
    CHECK(values(world, "wounds") == std::vector{0.0, 1.0});
    CHECK(error_of([&] { plant.cut(all[0]->id(), 1.5); }) == Mentions{"not at 1.5"});
    CHECK(plant.cut(all[0]->id()).limbs == 2);
    world.tick();
    CHECK(world.limb_count() == 0);
}

TEST_CASE("an action, a rule type and a call make the same cut") {
    World called = plant_yaml(cell_scene(mast, "[]"));
    first_plant(called).cut(limbs(called)[2]->id(), 0.25);
    called.tick();
    for (const char* rule :
         {"[{when: level == 3, cut: 0.25}]", "[{type: prune, when: level == 3, at: 0.25}]"}) {
        const World world = grow_yaml(cell_scene(mast, rule), {.ticks = 1});
        CHECK(world.hash() == called.hash());
        CHECK(world.rule_tallies().at(0).removed.limbs == 2);
        CHECK(world.rule_tallies().at(0).removed.length == Near{2.75});
    }
}

TEST_CASE("a plant grows on after a cut at a tip, a fork, the root, one limb twice, or under an insect") {
    const std::string scene = R"(
species: {s: {start: {kind: stem}, rules: [{when: children == 0 and level < 4, sprout: {kind: stem, count: 2}}]}}
insects: {mite: {strategy: still, when_cut: falls, release: {time: 4, count: 30}}})";
    for (const std::size_t place : {14U, 2U, 0U}) {
        World world = grow_yaml(scene, {.ticks = 5});
        const LimbId limb = limbs(world)[place]->id();
        first_plant(world).cut(limb, 0.5);
        first_plant(world).cut(limb, 0.5);
        world.run_to(10);
        CHECK(world.limb_count() == 15);
        CHECK(world.find(limb)->length() == 0.25);
        CHECK(world.insects().size() == 30);
    }
}

TEST_CASE("cuts within one another count what they remove once") {
    const World world =
        grow_yaml(cell_scene(mast, "[{type: prune, when: level > 1, at: 0.5}]"), {.ticks = 1});
    CHECK(world.rule_tallies().at(0).removed.limbs == 3);
    CHECK(world.rule_tallies().at(0).removed.length == Near{3.5});
}

TEST_CASE("a stub has one wound, whatever else was to be cut beyond it") {
    const World world = grow_yaml(cell_scene(mast, "[{type: prune, shape: {where: y < 1.5}}]"), {.ticks = 3});
    CHECK(values(world, "wounds") == std::vector{0.0, 1.0});
}

TEST_CASE("a schedule cuts once for each of its times, at any dt") {
    for (const double dt : {0.1, 0.7, 1.0}) {
        const auto cuts = [dt](const std::string& keys) {
            const std::string rule = "[{type: prune, for: cell, at: 0.5, " + keys + "}]";
            return -std::log2(
                total_length(grow_yaml(cell_scene("{kind: cell}", rule), {.dt = dt, .until = 20})));
        };
        CHECK(cuts("times: [3, 8]") == Near{2});
        CHECK(cuts("times: 0") == Near{1});
        CHECK(cuts("every: 6") == Near{3});
        CHECK(cuts("times: 2, every: 5") == Near{4});
    }
}

TEST_CASE("pruning to a shape cuts at its surface") {
    const auto height = [](const std::string& shape) {
        return total_length(
            grow_yaml(cell_scene(mast, "[{type: prune, shape: " + shape + "}]"), {.ticks = 3}));
    };
    CHECK(height("{box: {size: [1, 2.5, 1]}}") == Near{2.5, 1e-8});
    CHECK(height("{sphere: {at: [0.6, 1, 0], radius: 1.5}}") == Near{1 + std::sqrt(1.5 * 1.5 - 0.36), 1e-8});
    CHECK(height("{ellipsoid: {at: [0.6, 1, 0], radii: [1, 3, 2]}}") == Near{1 + 3 * 0.8, 1e-8});
    CHECK(height("{cylinder: {radius: 1, height: 3.25}}") == Near{3.25, 1e-8});
    CHECK(height("{cone: {at: [0.5, 0, 0], radius: 2, height: 4.4}}") == Near{3.3, 1e-8});
    CHECK(height("{where: y ^ 2 < 7 and x < 1}") == Near{std::sqrt(7), 1e-8});
    CHECK(height("{union: [{box: {size: 2}}, {sphere: {at: [0, 2.5, 0], radius: 1}}]}") == Near{3.5, 1e-8});
    CHECK(height("{difference: [{box: {size: 9}}, {sphere: {at: [0, 3, 0], radius: 0.6}}]}") ==
          Near{2.4, 1e-8});
    CHECK(height("{intersection: [{box: {size: 9}}, {where: y < 1.5}]}") == Near{1.5, 1e-8});
}

TEST_CASE("a shape moves with each plant, unless its origin is the world's") {
    const auto lengths = [](const std::string& origin) {
        const std::string rule = "[{type: prune, shape: {where: y < 3.5}, origin: " + origin + "}]";
        return total_length(grow_yaml("{species: {s: {start: {kind: stem, repeat: 5}, rules: " + rule +
                                          "}}, plants: [{species: s, at: [0, 2, 0]}]}",
                                      {.ticks = 1}));
    };
    CHECK(lengths("plant") == Near{3.5, 1e-8});
    CHECK(lengths("world") == Near{1.5, 1e-8});
}

TEST_CASE("a spiral holds its wire, and not the gaps between its coils") {
    const Shape spiral =
        Shape::spiral({.height = 6, .radius = 2, .top_radius = 2, .turns = 3, .thickness = 0.3});
    for (const double y : {1.0, 2.5, 4.2}) {
        int inside = 0;
        for (int degrees = 0; degrees < 360; ++degrees) {
            const Vec3 point =
                Rotation::from({.roll = 1.0 * degrees, .turn = 90}).heading() * 2 + Vec3{0, y, 0};
            inside += spiral.contains(point) ? 1 : 0;
        }
        // A coil rises by 2 in a turn, and is 0.6 thick.
        CHECK(inside == Near{360 * 0.6 / 2, 3});
        CHECK(!spiral.contains({0, y, 0}));
    }
}

TEST_CASE("a wound's signal wakes the nearest dormant buds, at its speed") {
    const auto dormant = [](const std::string& keys, Tick ticks) {
        const std::string start =
            "{kind: cell, sprout: [{kind: bud}, {kind: cell, sprout: [{kind: bud}, "
            "{kind: cell, repeat: 3}]}]}";
        World world = plant_yaml(cell_scene(start, "[{type: wake-buds, " + keys + "}]"));
        first_plant(world).cut(limbs(world, "cell").back()->id(), 0.5);
        world.run_to(ticks);
        return values(world, "dormant", "bud");
    };
    CHECK(dormant("buds: 1", 3) == std::vector{1.0, 1.0});
    CHECK(dormant("buds: 1", 4) == std::vector{1.0, 0.0});
    CHECK(dormant("buds: 1", 20) == std::vector{1.0, 0.0});
    CHECK(dormant("buds: 2", 5) == std::vector{0.0, 0.0});
    CHECK(dormant("speed: 4", 1) == std::vector{1.0, 0.0});
}

TEST_CASE("a detached branch stays where it is, as a plant that keeps growing") {
    World world =
        plant_yaml(cell_scene("{kind: cell, repeat: 4, turn: 30, roll: 50}", "[{set: {u: u + 1}}]"));
    world.run_to(2);
    const Vec3 tip = limbs(world).back()->tip();
    const PlantId fragment = first_plant(world).detach(limbs(world)[2]->id());
    world.tick();
    CHECK(world.plants().size() == 2);
    CHECK(world.plant(fragment).size() == 2);
    CHECK(world.plant(fragment).root()->level() == 1);
    CHECK(limbs(world).back()->tip() == NearPoint{tip});
    CHECK(limbs(world).back()->age() == 3);
    CHECK(values(world, "u") == std::vector(4, 3.0));
}

TEST_CASE("faulty pruning is refused") {
    const auto error = [](const std::string& rule) {
        return error_of([&] { std::ignore = grow_yaml(cell_scene(mast, "[" + rule + "]"), {.ticks = 1}); });
    };
    CHECK(error("{type: prune}") == Mentions{"this would cut every limb"});
    CHECK(error("{type: prune, shape: hedge}") == Mentions{"shape 'hedge'"});
    CHECK(error("{type: prune, shape: {sphere: {radius: -1}}}") == Mentions{"positive"});
    CHECK(error("{type: prune, shape: {where: chance(0.5)}}") == Mentions{"cannot be random"});
    CHECK(error("{type: prune, for: cell, every: 0}") == Mentions{"positive time"});
    CHECK(error("{name: snip, cut: 2 + age}") == Mentions{"snip"});
    CHECK(error("{type: wake-buds, for: bud}") == Mentions{"carry the signal"});
    CHECK(error("{type: wake-buds, buds: 0}") == Mentions{"at least 1"});
}

}  // namespace
}  // namespace meristem::test

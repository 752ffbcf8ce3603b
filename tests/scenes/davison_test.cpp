#include "support/worlds.h"

#include <numbers>

namespace meristem::test {
namespace {

// Each test runs for the rules in YAML, and again for the classes.
std::string either_scene() {
    std::string scene;
    SUBCASE("in YAML") {
        scene = "davison";
    }
    SUBCASE("as classes") {
        scene = "davison-classes";
    }
    return scene;
}

TEST_CASE("davison: leafless limbs end at the stated sizes, and brown") {
    const std::string scene = either_scene();
    const World world = grow_shipped(scene, {.set = {{"leaf_chance", "0"}}});
    const std::vector radii{0.2058, 0.1536, 0.1039};
    for (const Limb* limb : limbs(world)) {
        CHECK(limb->length() == Near{1.0718, 5e-5});
        CHECK(limb->radius() == (limb->level() <= 3
                                     ? Near{radii[static_cast<std::size_t>(limb->level() - 1)], 5e-5}
                                     : Near{0.05, 0}));
        CHECK(limb->colour() == colours::bark);
    }
}

TEST_CASE("davison: with certain children, the counts double up to the cap") {
    const std::string scene = either_scene();
    World world = plant_shipped(scene, {.set = {{"child_chance", "1"}, {"leaf_chance", "0"}}});
    const std::vector<std::pair<Tick, std::size_t>> counts{{4, 5},    {5, 15},   {10, 35},  {15, 75},
                                                           {20, 155}, {25, 257}, {100, 257}};
    for (const auto& [tick, expected] : counts) {
        world.run_to(tick);
        CHECK(world.limb_count() == expected);
    }
    CHECK(grow_shipped(
              scene,
              {.set = {{"child_chance", "1"}, {"leaf_chance", "0"}, {"trees", "1"}, {"limb_cap", "1e9"}}})
              .limb_count() == 1023);
    CHECK(grow_shipped(
              scene, {.ticks = 6,
                      .set = {{"child_chance", "1"}, {"trees", "3"}, {"spawn_age", "2"}, {"max_level", "3"}}})
              .limb_count() == 21);
}

TEST_CASE("davison: 300 runs have the stated mean, and end at 257 or 258 limbs") {
    const std::string scene = either_scene();
    constexpr int runs = 300;
    double sum = 0;
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        World world = plant_shipped(scene, {.seed = seed, .threads = 1});
        world.run_to(15);
        sum += static_cast<double>(world.limb_count());
        world.run_to(100);
        CHECK(static_cast<double>(world.limb_count()) == Near{257.5, 0.5});
    }
    CHECK(sum / runs == Near{52.5, 4 * 7.5 / std::sqrt(runs)});
}

TEST_CASE("davison: children tilt by 10 to 30 degrees about one axis, and only high tips bear leaves") {
    const std::string scene = either_scene();
    const World world =
        grow_shipped(scene, {.set = {{"tree_spacing", "7"}, {"leaf_min_level", "6"}, {"leaf_chance", "1"}}});
    CHECK(world.plants()[1]->position() - world.plants()[0]->position() == Vec3{7, 0, 0});
    double sideways = 0;
    for (const Limb* limb : limbs(world)) {
        CHECK(limb->has_leaves() == (limb->child_count() == 0 && limb->level() >= 6));
        if (limb->parent() == nullptr) continue;
        const double tilt =
            2 * std::asin(distance(limb->heading(), limb->parent()->heading()) / 2) * 180 / std::numbers::pi;
        CHECK(tilt == Near{20, 10});
        CHECK((limb->angles().turn == 0) != (limb->angles().pitch == 0));
        sideways += limb->angles().turn != 0 ? 1 : 0;
    }
    CHECK(sideways == Near{252 / 2.0, 4 * std::sqrt(252 / 4.0)});
}

TEST_CASE("davison: colour moves in a straight line from green to brown") {
    const std::string scene = either_scene();
    const World world = grow_shipped(scene, {.ticks = 5, .set = {{"browning_steps", "20"}}});
    CHECK(limbs(world).front()->colour() == mix(colours::shoot_green, colours::bark, 0.25));
    CHECK(limbs(world).back()->colour() == colours::shoot_green);
}

TEST_CASE("davison's classes sleep, fork once at any dt, and refuse settings out of range") {
    World world = grow_shipped("davison-classes", {.set = {{"leaf_chance", "1"}}});
    CHECK(world.last_tick().visited == 0);
    CHECK(grow_shipped("davison-classes", {.sleep = false}).hash() == grow_shipped("davison-classes").hash());
    for (const double dt : {0.1, 0.3, 0.7, 2.0}) {
        const SceneOptions options{.dt = dt, .until = 9, .set = {{"child_chance", "1"}, {"trees", "1"}}};
        CHECK(grow_shipped("davison-classes", options).limb_count() == 3);
    }
    CHECK(error_of([] {
              std::ignore = plant_yaml(cell_scene("{kind: cell}", "[{type: spawn, chance: 85}]"));
          }) == Mentions{"chance must be at most 1, but is 85"});
}

}  // namespace
}  // namespace meristem::test

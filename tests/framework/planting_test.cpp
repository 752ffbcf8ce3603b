#include <meristem/framework/summary.h>

#include "support/process.h"
#include "support/worlds.h"

#include <algorithm>
#include <set>

namespace meristem::test {
namespace {

const std::string posts = R"(
ticks: 3
params:
  pace: {default: 1, min: 0, max: 10}
  twice: 2 * pace
species:
  post:
    start: {kind: stem, length: pace}
    rules: [{name: rise, set: {length: length + twice}}]
  pole: {extends: post, params: {pace: 3}}
)";

std::vector<Vec3> positions(const World& world) {
    std::vector<Vec3> all;
    for (const Plant* plant : world.plants()) all.push_back(plant->position());
    return all;
}

double least_gap(const std::vector<Vec3>& points) {
    double least = HUGE_VAL;
    for (std::size_t i = 0; i < points.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) least = std::min(least, distance(points[i], points[j]));
    }
    return least;
}

std::string planting_error(const std::string& rest) {
    return error_of([&] { return grow_yaml(posts + rest); });
}

TEST_CASE("a scatter is random, even, and within its area") {
    const std::string scene =
        posts + "plants: {species: post, count: 400, layout: scatter, area: [80, 20], at: [100, 0, 0]}";
    const std::vector<Vec3> points = positions(plant_yaml(scene));
    REQUIRE(points.size() == 400);
    CHECK(std::ranges::all_of(
        points, [](const Vec3& at) { return std::abs(at.x - 100) <= 40 && std::abs(at.z) <= 10; }));
    // The mean spacing is 2. Among independent points, the chance of no pair within 0.8 is exp(-100).
    CHECK(least_gap(points) > 0.8);
    CHECK(std::abs(std::ranges::count_if(points, [](const Vec3& at) { return at.x < 80; }) - 100) < 10);
    CHECK(points != positions(plant_yaml(scene, {.seed = 2})));
}

TEST_CASE("a mix has each species in its share, shuffled") {
    const World world = plant_yaml(posts + "plants: {species: {post: 3, pole: 1}, count: 100, layout: row}");
    const std::vector<const Plant*> plants = world.plants();
    CHECK(std::ranges::count(plants, "pole", &Plant::species) == 25);
    CHECK_FALSE(std::ranges::is_sorted(plants, std::greater<>(), &Plant::species));
    CHECK(std::ranges::count(plant_yaml(posts + "plants: {species: [post, pole], count: 10}").plants(),
                             "pole", &Plant::species) == 5);
    CHECK(planting_error("plants: {species: {post: 0}}") ==
          Mentions{"scene:11:19: expected at least one species"});
    CHECK(planting_error("plants: {species: {post: 1, pol: 1}}") == Mentions{"did you mean 'pole'"});
}

TEST_CASE("plants come and go at their times") {
    World world = plant_yaml(posts + "plants: {species: post, count: 3, time: index / 2, until: 0.7 + index}",
                             {.dt = 0.1});
    const auto living_at = [&](Tick tick) {
        world.run_to(tick);
        return living_plants(world);
    };
    CHECK(living_at(4) == 1);
    CHECK(living_at(5) == 2);
    CHECK(world.plants()[1]->root()->age() == 0);
    CHECK(world.changes().back().born().size() == 1);
    CHECK(living_at(7) == 1);
    CHECK(world.changes().front().removed().size() == 1);
    CHECK(living_at(10) == 2);
    CHECK(living_at(27) == 0);
    CHECK(planting_error("plants: {species: post, time: 2, until: 1}") ==
          Mentions{"until must be later than 2"});
}

TEST_CASE("each plant has its own parameters, and those that follow from them") {
    const World world = grow_yaml(posts +
                                  "plants: {species: [post, pole], count: 4, layout: row, spacing: 2, "
                                  "params: {pace: pace + index + x / 100}}");
    for (const Plant* plant : world.plants()) {
        const double pace = (plant->species() == "pole" ? 3 : 1) + static_cast<double>(plant->id()) +
                            plant->position().x / 100;
        CHECK(plant->root()->length() == Near{7 * pace});
    }
    CHECK(world.rule_tallies().size() == 2);

    const std::string fixed = posts + "plants: [{species: post, params: {pace: 2 * pace}}, {species: post}]";
    CHECK(values(grow_yaml(fixed, {.set = {{"pace", "2"}}}), "length") == std::vector<double>{28, 14});
    const std::vector<double> drawn = values(
        grow_yaml(posts + "plants: {species: post, count: 20, params: {pace: uniform(1, 2)}}"), "length");
    CHECK(std::set(drawn.begin(), drawn.end()).size() == 20);

    CHECK(planting_error("plants: {species: post, params: {paec: 1}}") == Mentions{"did you mean 'pace'"});
    CHECK(planting_error("plants: {species: post, params: {pace: 11}}") ==
          Mentions{"scene:11:40: pace must be at most 10"});
    CHECK(planting_error("plants: {species: post, count: 12, params: {pace: index}}") ==
          Mentions{"pace must be at most 10, but is 11, for the plant of index 11"});
}

TEST_CASE("a plant's own parameter reaches continuous rules and measures, but no fixed setting") {
    const std::string scene = R"(
until: 2
dt: 0.7
params: {r: 1}
plants: {species: s, count: 3, params: {r: 1 + index}}
measures: {total: {sum: length}}
species: {s: {start: {kind: stem}, rules: [)";
    const Scene growing =
        Scene::parse(scene + "{type: continuous, rate: {length: r * length}}]}}", builtin_registry());
    World world = growing.create_world();
    world.run_until(2);
    CHECK(growing.measure(world)[0].value.value_or(0) == Near{std::exp(2) + std::exp(4) + std::exp(6), 1e-6});
    CHECK(error_of([&] { return plant_yaml(scene + "{type: prune, when: true, every: r}]}}"); }) ==
          Mentions{"differ from plant to plant"});
}

TEST_CASE("a CSV file gives places, species, times and parameters") {
    const TemporaryFolder folder;
    const auto grown = [&](const std::string& table) {
        folder.write("trees.csv", table);
        return grow_shipped(
            folder.write("plot.yaml", posts + "terrain: x / 2\nplants: {file: trees.csv, at: [0, 0, 100]}"));
    };
    const World world =
        grown("Survey\nSpecies;X;Z;pace;time;note\npole;1,5;2;;;by the gate\n\npost;-4;0;2;1;\n");
    CHECK(positions(world) == std::vector<Vec3>{{1.5, 0.75, 102}, {-4, -2, 100}});
    CHECK(values(world, "length") == std::vector<double>{21, 10});
    CHECK(error_of([&] { return grown("x,z,species\n1,2,post\n1,2,pots\n"); }) ==
          Mentions{"trees.csv:3:5: unknown species 'pots'"});
    CHECK(error_of([&] { return grown("x,z,species,pace\n1,2,post,12\n"); }) ==
          Mentions{"trees.csv:2:1: pace must be at most 10"});
    CHECK(error_of([&] { return grown("x,y,species\n1,2,post\n"); }) == Mentions{"y is up"});
}

TEST_CASE("plants stand on a terrain, and rules read their height above it") {
    const World world = grow_yaml(R"(
ticks: 1
terrain: 2 + x * z
species: {s: {start: {kind: stem, turn: -90}, rules: [{set: {radius: abs(above_ground)}}]}}
plants: {species: s, at: [3, 0.5, 4]}
)");
    CHECK(positions(world)[0] == Vec3{3, 14.5, 4});
    CHECK(values(world, "radius")[0] == Near{18 - 14.5});
    CHECK(planting_error("terrain: uniform(0, 1)") == Mentions{"cannot be random"});
    CHECK(planting_error("terrain: log(x - 1)") ==
          Mentions{"scene:11:10: the terrain has no finite height at x = 0"});
}

TEST_CASE("a height image is a terrain, with its top row at the lowest z") {
    const TemporaryFolder folder;
    folder.write("hill.pgm", std::string("P5 2 2 255\n\x00\xff\x33\x66", 15));
    const auto terrain_of = [&](const std::string& image) {
        const std::string scene = posts + "terrain: {image: " + image + ", size: [10, 20], height: [1, 6]}";
        return Scene::load(folder.write("plot.yaml", scene), builtin_registry()).settings().terrain;
    };
    const Terrain terrain = terrain_of("hill.pgm");
    CHECK(terrain.height(-5, -10) == Near{1});
    CHECK(terrain.height(500, -500) == Near{6});
    CHECK(terrain.height(-5, 10) == Near{2});
    CHECK(terrain.height(0, 0) == Near{(1 + 6 + 2 + 3) / 4.0});
    CHECK(error_of([&] { return terrain_of("plot.yaml"); }) == Mentions{"plot.yaml:11:18: cannot read"});
}

TEST_CASE("a program can add and remove plants while the world runs") {
    const Scene scene = Scene::parse(posts + "plants: {species: post}", builtin_registry());
    World world = scene.create_world();
    world.tick();
    const LimbId first = first_plant(world).root()->id();
    const Plant& second = world.add_plant(scene.species("pole"), {1, 0, 0});
    CHECK(world.remove_plant(first.plant).length == 3);
    world.tick();
    CHECK(world.changes()[0].removed() == std::vector{first});
    world.run_to(5);
    CHECK(world.find(first) == nullptr);
    CHECK(first_plant(world).limbs().empty());
    CHECK(world.remove_plant(first.plant).limbs == 0);
    CHECK(second.root()->length() == 3 + 4 * 6);
    CHECK(living_plants(world) == 1);
}

}  // namespace
}  // namespace meristem::test

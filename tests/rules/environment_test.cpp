#include "support/worlds.h"

#include <algorithm>
#include <numbers>

namespace meristem::test {
namespace {

// A trunk that bears a straight apex, and a lateral with two.
const std::string uneven_fork =
    "{kind: cell, sprout: [{kind: cell, v: 1}, {kind: cell, lateral: true, "
    "sprout: {kind: cell, count: 2, v: 1}}]}";

TEST_CASE("a fork shares a flux by either formula, and loses none") {
    const auto fluxes = [](const std::string& keys, Tick ticks = 1) {
        const std::string rule = "[{type: allocate, flux: u, demand: v, straight_share: 0.8, " + keys + "}]";
        return values(grow_yaml(cell_scene(uneven_fork, rule), {.ticks = ticks}), "u");
    };
    const std::vector<double> honda = fluxes("supply: 10");
    CHECK(honda[1] == Near{6});
    CHECK(honda[2] == Near{4});
    CHECK(honda[3] + honda[4] == Near{4});
    const std::vector<double> weighted = fluxes("supply: 2 * total_demand, method: weighted");
    CHECK(weighted[0] == Near{6});
    CHECK(weighted[1] == Near{6 * 0.8 / (0.8 + 0.2 * 2)});
    CHECK(weighted[2] == Near{6 * 0.4 / (0.8 + 0.2 * 2)});
    CHECK(fluxes("supply: 10, threshold: 5, max_idle: 2", 2)[1] == Near{6});
    CHECK(fluxes("supply: 10, threshold: 5, max_idle: 2", 3)[1] == Near{10});
}

TEST_CASE("pipes add up towards the base, and wood never thins") {
    World world =
        grow_yaml(cell_scene(uneven_fork, "[{type: pipes, tip_radius: 0.1, exponent: 2}]"), {.ticks = 1});
    const std::vector<const Limb*> all = limbs(world);
    CHECK(all[0]->radius() == Near{0.1 * std::sqrt(3)});
    CHECK(all[2]->radius() == Near{0.1 * std::sqrt(2)});
    first_plant(world).cut(all[2]->id());
    world.run_to(4);
    CHECK(all[0]->radius() == Near{0.1 * std::sqrt(3)});
    CHECK(world.last_tick().visited == 0);
}

TEST_CASE("only what bears nothing alive wilts") {
    World world = grow_yaml(cell_scene(uneven_fork, "[{type: wilt, alive: v, duration: 4, attribute: u}]"),
                            {.ticks = 9});
    CHECK(values(world, "u") == std::vector(5, 0.0));
    first_plant(world).cut(limbs(world)[2]->id(), 1);
    world.run_to(11);
    CHECK(values(world, "u") == std::vector{0.0, 0.0, 0.5});
    world.run_to(20);
    CHECK(values(world, "u") == std::vector{0.0, 0.0, 1.0});
    CHECK(world.last_tick().visited == 0);
}

TEST_CASE("settings that cannot work are refused") {
    const auto error = [](const std::string& rule) {
        return error_of([&] { std::ignore = plant_yaml(cell_scene("{kind: cell}", "[" + rule + "]")); });
    };
    CHECK(error("{type: allocate, flux: u, straight_share: 70}") == Mentions{"from 0 to 1"});
    CHECK(error("{type: allocate, flux: u, for: cell}") == Mentions{"looks for 'apex'"});
    CHECK(error("{type: wilt, for: cell}") == Mentions{"looks for 'apex'"});
    CHECK(error("{type: pipes, exponent: 0}") == Mentions{"must be positive"});
}

World shoot(const std::string& start, const std::string& steering, Tick ticks, const std::string& more = "") {
    return grow_yaml("{" + more + "species: {s: {start: " + start +
                         ", rules: [{for: apex, insert: {kind: stem, length: 0.2}}, " + steering + "]}}}",
                     {.ticks = ticks});
}

TEST_CASE("a tropism turns each newborn by its strength times the sine") {
    const World world = shoot("{kind: stem, turn: 60, roll: 25, sprout: {kind: apex}}",
                              "{type: tropism, for: stem, towards: up, strength: 0.3}", 6);
    double angle = std::numbers::pi / 3;
    for (const Limb* limb : limbs(world, "stem")) {
        angle -= 0.3 * std::sin(angle);
        CHECK((limb->tip() - limb->base()).y == Near{limb->length() * std::cos(angle)});
    }
}

TEST_CASE("a tropism can twist limbs to face the sky, and leave their headings") {
    const auto grow = [](const std::string& keys) {
        return shoot("{kind: stem, roll: 70, turn: 50, twist: 115, sprout: {kind: apex}}",
                     "{type: tropism, for: stem, towards: up, strength: 0" + keys + "}", 3);
    };
    const World world = grow(", face_up: true");
    const World untwisted = grow("");
    CHECK(limbs(world).back()->tip() == NearPoint{limbs(untwisted).back()->tip()});
    for (const Limb* limb : limbs(world, "stem")) {
        CHECK(limb->orientation().left().y == Near{0});
        CHECK(limb->orientation().up().y > 0);
    }
}

TEST_CASE("a shoot slides past an obstacle without entering it") {
    const World world = shoot(
        "{kind: apex}", "{type: obstacle, for: stem, shape: {sphere: {at: [0.3, 3, 0], radius: 1}}}", 30);
    double nearest = 9;
    for (const Limb* limb : limbs(world)) nearest = std::min(nearest, distance(limb->tip(), {0.3, 3, 0}));
    CHECK(nearest == Near{1.05, 0.03});
    CHECK(distance(limbs(world, "apex").at(0)->tip(), {0.3, 3, 0}) > 3);
}

TEST_CASE("a shoot twines up a support, at its angle") {
    const World world = shoot("{kind: apex}", "{type: support, for: stem, shape: pole, twine: 45}", 60,
                              "shapes: {pole: {cylinder: {at: [1, 0, 0], radius: 0.5, height: 20}}}, ");
    int on_far_side = 0;
    for (const Limb* limb : limbs(world, "stem")) {
        if (limb->level() < 15) continue;
        CHECK(std::hypot(limb->tip().x - 1, limb->tip().z) == Near{0.55, 0.04});
        CHECK((limb->tip() - limb->base()).y == Near{0.2 * std::sqrt(0.5), 0.02});
        on_far_side += limb->tip().x > 1 ? 1 : 0;
    }
    CHECK(on_far_side > 10);
}

const std::string thicket = R"(
light: {cell: 0.5, depth: 4, shade: 0.0625, falloff: 2}
species:
  s:
    limbs: {stem: {attributes: {light: 1}}}
    start: {kind: stem}
    rules:
      - {type: light, for: stem}
      - {when: age == 1 and tick < 9, sprout: {kind: stem, count: 2, length: 0.6, roll: uniform(0, 360), turn: 35}}
      - {when: tick < 12 and level > 3 and chance(0.05), cut: 0.4}
      - {when: tick == 10 and level == 2, set: {turn: 10}}
plants: [{species: s, count: 3, layout: row, spacing: 1.3}]
)";

double light_by_definition(const std::vector<const Limb*>& all, const Limb& limb) {
    const auto voxel = [](double value) { return std::floor(value / 0.5 + 0.5); };
    double shade = 0;
    for (const Limb* other : all) {
        const double layer = voxel(other->tip().y) - voxel(limb.tip().y);
        const double aside = std::max(std::abs(voxel(other->tip().x) - voxel(limb.tip().x)),
                                      std::abs(voxel(other->tip().z) - voxel(limb.tip().z)));
        if (other != &limb && layer <= 4 && aside <= layer) shade += 0.0625 * std::pow(2, -layer);
    }
    return std::max(1 - shade, 0.0);
}

TEST_CASE("as plants grow, sway and are cut, the shared grid gives the light of its definition") {
    World world = plant_yaml(thicket);
    while (world.ticks() < 14) {
        world.tick();
        const std::vector<const Limb*> all = limbs(world);
        CHECK(std::ranges::count_if(all, [&](const Limb* limb) {
                  return limb->get("light") != light_by_definition(all, *limb);
              }) == 0);
    }
    CHECK(std::ranges::min(values(world, "light")) < 0.5);
    CHECK(world.last_tick().visited == 0);
    CHECK(world.light_at({0, 1, 0}) < 1);
    for (const PlantId id : {PlantId{0}, PlantId{1}, PlantId{2}})
        world.plant(id).cut(world.plant(id).root()->id());
    world.tick();
    CHECK(world.light_at({0, 1, 0}) == 1);
}

TEST_CASE("a shoot leans out of a neighbour's shade") {
    const World world = grow_yaml(R"(
light: {cell: 1, depth: 8, shade: 0.3, falloff: 1.2}
species:
  tree: {limbs: {stem: {attributes: {light: 1}}}, start: {kind: stem, length: 8}, rules: [{type: light, for: stem}]}
  seedling:
    start: {kind: apex}
    rules: [{for: apex, insert: {kind: stem}}, {type: tropism, for: stem, towards: light, strength: 0.3}]
plants: [{species: tree}, {species: seedling, at: [4, 0, 0]}]
)",
                                  {.ticks = 7});
    CHECK(limbs(world, "apex").at(0)->tip().x > 4.3);
}

}  // namespace
}  // namespace meristem::test

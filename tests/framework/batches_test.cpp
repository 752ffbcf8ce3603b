// Long runs of limbs take shorter ways through the engine. These hold them to plain arithmetic.

#include <meristem/limbs/stem.h>

#include "support/dice.h"
#include "support/worlds.h"

#include <fmt/format.h>

#include <algorithm>

namespace meristem::test {
namespace {

constexpr std::size_t chain_length = 5000;
const std::string long_chain = "{kind: cell, repeat: 5000, u: index % 7 - 3, v: index}";

TEST_CASE("weighted sums of neighbours are exact in every wording") {
    std::vector<double> expected(chain_length);
    for (std::size_t i = 0; i < chain_length; ++i) expected[i] = static_cast<double>(i % 7) - 3;
    for (int tick = 0; tick < 5; ++tick) {
        const std::vector<double> u = expected;
        for (std::size_t i = 1; i + 1 < chain_length; ++i)
            expected[i] = (0.3 * u[i - 1] - u[i]) - u[i + 1] * 0.7 + 1 / (20 + u[i] * u[i]);
    }
    for (const char* when :
         {"has_parent and has_next", "v > 0 and v < 4999", "level > 1 and children == 1"}) {
        for (const char* next : {"next.u", "sum(children.u)", "max(children.u)"}) {
            const std::string rule = fmt::format(
                "[{{when: {}, set: {{u: (0.3 * parent.u - u) - {} * 0.7 + 1 / (20 + u * u)}}}}]", when, next);
            CAPTURE(rule);
            CHECK(values(grow_yaml(cell_scene(long_chain, rule), {.ticks = 5}), "u") == expected);
        }
    }
}

TEST_CASE("a chain reads its true neighbours after each kind of edit") {
    for (const char* edit : {"insert: {kind: cell}", "split: 0.5", "remove: limb", "remove: children",
                             "remove: children, sprout: {kind: cell, repeat: 3000, lateral: true}",
                             "detach: branch", "sprout: {kind: cell, u: 0.5}"}) {
        CAPTURE(edit);
        World world = plant_yaml(cell_scene(
            "{kind: cell, repeat: 5000, u: 1 / (index + 1)}",
            fmt::format("[{{when: tick < 3 and level == 1000 + tick, {}}}, {{when: tick == 4, set: {{v: "
                        "parent.u + 2 * next.u + 4 * sum(children.u)}}}}]",
                        edit)));
        world.run_to(4);
        std::vector<double> expected;
        const auto u_of = [](const Limb* limb) { return limb != nullptr ? limb->get("u") : 0.0; };
        for (const Limb* limb : limbs(world)) {
            double borne = 0;
            for (const Limb& child : limb->children()) borne += u_of(&child);
            expected.push_back(u_of(limb->parent()) + 2 * u_of(limb->next()) + 4 * borne);
        }
        CHECK(values(world, "v") == expected);
    }
}

TEST_CASE("limbs that a rule leaves out keep their values, whatever the plant before had") {
    const World world = grow_yaml(R"(
ticks: 3
params: {cells: 1, gap: 1}
species:
  s:
    limbs: {cell: {extends: stem, attributes: {u: 0}}}
    start: {kind: cell, repeat: cells, u: index + cells}
    rules: [{when: level % gap > 0, set: {u: u + 0.5}}]
plants:
  - {species: s, params: {cells: 4000, gap: 1700}}
  - {species: s, params: {cells: 4000, gap: 2600}}
  - {species: s, params: {cells: 1500, gap: 1400}}
  - {species: s, params: {cells: 6000, gap: 2900}}
)",
                                  {.threads = 1});
    std::vector<double> expected;
    for (const auto& [cells, gap] : {std::pair{4000, 1700}, {4000, 2600}, {1500, 1400}, {6000, 2900}}) {
        for (int index = 0; index < cells; ++index)
            expected.push_back(index + cells + ((index + 1) % gap > 0 ? 1.5 : 0));
    }
    CHECK(values(world, "u") == expected);
}

TEST_CASE("a write to a whole run follows a change of kind in the same action") {
    const std::string scene = R"(
ticks: 1
species:
  s:
    limbs: {bead: {extends: limb, attributes: {taper: 0}}}
    start: {kind: bead, repeat: 2000, taper: index / 2000}
    rules: [{for: bead, become: stem, set: {taper: CHANGE}}]
plants: {species: s}
)";
    const auto grow_with = [&](const std::string& change) {
        return grow_yaml(std::string(scene).replace(scene.find("CHANGE"), 6, change));
    };
    const World world = grow_with("taper + 1");
    CHECK(dynamic_cast<const Stem&>(*limbs(world)[1000]).taper == 1.5);
    CHECK(error_of([&] { return grow_with("taper - 2"); }) == Mentions{"taper must not be negative"});
}

TEST_CASE("children's heights ask the terrain about no other limb") {
    const World world = grow_yaml(
        "terrain: min(sqrt(x + 1.5), 0)\n" +
            cell_scene("{kind: stem, sprout: [{kind: stem, turn: 90, length: 2, repeat: 2, lateral: true}, "
                       "{kind: cell, sprout: {kind: stem, count: 3}}]}",
                       "[{for: cell, set: {u: sum(children.above_ground)}}]"),
        {.ticks = 1});
    CHECK(values(world, "u", "cell") == std::vector{9.0});
}

TEST_CASE("a condition on the structure is tested again once that changes") {
    World world = plant_yaml(cell_scene(long_chain, "[{for: cell, when: children == 1, set: {v: v + 1}}]"));
    world.run_to(3);
    const LimbId middle = limbs(world)[2500]->id();
    first_plant(world).sprout(middle, {.kind = "bud"});
    world.run_to(6);
    CHECK(world.find(middle)->get("v") == 2503);
    CHECK(limbs(world)[2501]->get("v") == 2507);
}

TEST_CASE("a write to a whole run is checked, and reaches the change set and the rules that read it") {
    CHECK(error_of([] {
              return grow_yaml(cell_scene(long_chain, "[{set: {radius: 4 + u - tick * (v == 3000) * 2}}]"),
                               {.ticks = 3});
          }) == Mentions{"radius must not be negative, but would be -1 on limb 3001"});
    World world = plant_yaml(cell_scene(
        long_chain,
        "[{when: leaf_size > v + 2.5, set: {u: 9}}, {set: {leaf_size: v + tick, colour_r: v + tick}}]"));
    world.run_to(3);
    CHECK(world.changes()[0].reshaped().size() == chain_length);
    CHECK(world.changes()[0].recoloured().size() == chain_length);
    CHECK(world.changes()[0].moved().empty());
    world.tick();
    CHECK(values(world, "u") == std::vector<double>(chain_length, 9));
}

TEST_CASE("the shadow grid holds the sum of each caster's pyramid, after any moves and cuts") {
    check_property(15, 500, [](Dice& dice) -> std::string {
        const int depth = dice.one_in(2) ? 3 : 19;
        std::string scene = fmt::format(R"(
ticks: 4
light: {{cell: 0.5, depth: {}, shade: 0.01, falloff: 1.2}}
species:
  s:
    limbs: {{stem: {{attributes: {{light: 0}}}}}}
    start: {{kind: stem, repeat: 12, turn: uniform(-60, 60), pitch: uniform(-60, 60)}}
    rules: [{{type: light, opacity: 1.5}}, {{when: chance(0.1), set: {{turn: turn + 40}}}}, {{when: chance(0.02), remove: branch}}]
plants: {{species: s, count: {}, spacing: 2}}
)",
                                        depth, dice.one_in(2) ? 4 : 9);
        std::uint64_t seed = 0;
        for (int bit = 0; bit < 16; ++bit) seed = 2 * seed + (dice.one_in(2) ? 1 : 0);
        const World world = grow_yaml(scene, {.seed = seed});
        const auto voxels = [](double from, double to) {
            return std::floor(2 * to + 0.5) - std::floor(2 * from + 0.5);
        };
        for (const Limb* limb : limbs(world)) {
            double light = 1;
            for (const Limb* caster : limbs(world)) {
                const Vec3 here = limb->tip();
                const Vec3 there = caster->tip();
                const double below = voxels(here.y, there.y);
                const double aside =
                    std::max(std::abs(voxels(here.x, there.x)), std::abs(voxels(here.z, there.z)));
                if (caster != limb && below <= depth && aside <= below)
                    light -= 0.015 * std::pow(1.2, -below);
            }
            if (limb->get("light") != Near{std::max(light, 0.0), 1e-5}) return scene;
        }
        return "";
    });
}

}  // namespace
}  // namespace meristem::test

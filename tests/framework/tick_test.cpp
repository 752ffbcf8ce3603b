#include "support/worlds.h"

#include <numeric>

namespace meristem::test {
namespace {

using Values = std::vector<double>;

TEST_CASE("within a pass, neighbours and attributes update simultaneously") {
    const std::string chain = "{kind: cell, repeat: 4, u: index + 1, v: 10}";
    CHECK(values(grow_yaml(cell_scene(chain, "[{set: {u: parent.u}}]"), {.ticks = 1}), "u") ==
          Values{0, 1, 2, 3});
    CHECK(values(grow_yaml(cell_scene(chain, "[{set: {u: next.u}}]"), {.ticks = 1}), "u") ==
          Values{2, 3, 4, 0});
    const World swapped = grow_yaml(cell_scene(chain, "[{set: {u: v, v: u}}]"), {.ticks = 1});
    CHECK(values(swapped, "u") == Values(4, 10));
    CHECK(values(swapped, "v") == Values{1, 2, 3, 4});
}

TEST_CASE("a pass sees what earlier passes wrote, but poses from the tick before") {
    const World world = grow_yaml(
        cell_scene("{kind: cell}", "[{set: {length: length + 1}}, {set: {u: length, v: y}}]"), {.ticks = 3});
    CHECK(values(world, "u") == Values{4});
    CHECK(values(world, "v") == Values{3});
    CHECK(limbs(world)[0]->tip().y == 4);
}

TEST_CASE("a newborn limb is its parent's child at once, but is first visited in the next tick, dt old") {
    World world = plant_yaml(
        cell_scene("{kind: cell}",
                   "[{when: tick == 1, sprout: {kind: cell}}, {when: u == 0, set: {u: age, v: children}}]"),
        {.dt = 0.25});
    world.tick();
    CHECK(values(world, "u") == Values{0.25, 0});
    CHECK(values(world, "v") == Values{1, 0});
    world.tick();
    CHECK(values(world, "u") == Values{0.25, 0.25});
}

TEST_CASE("ages and times are exact for a decimal dt") {
    const std::string rules =
        "[{when: time == 0.7, sprout: {kind: cell}}, {when: age == 0.3, set: {u: tick}}]";
    World world = plant_yaml(cell_scene("{kind: cell}", rules), {.dt = 0.1});
    world.run_until(1.1);
    CHECK(world.ticks() == 11);
    CHECK(values(world, "u") == Values{3, 10});
}

TEST_CASE("== and % allow for rounding, so conditions on the clock hold when they should") {
    const auto firings = [](const std::string& when) {
        return fired(grow_yaml(cell_scene("{kind: cell}", "[{name: r, when: " + when + ", set: {u: u + 1}}]"),
                               {.dt = 0.1}),
                     "r");
    };
    CHECK(firings("age % 0.2 == 0") == 50);
    CHECK(firings("age == 3 * dt") == 1);
    CHECK(firings("time != 0.1 + 0.2") == 99);
}

TEST_CASE("a rule on a world total takes the oldest limbs first, across plants, and sees the total grow") {
    const std::string rules = R"([{when: tick == 1 and x > 0, sprout: {kind: cell}},
        {when: tick == 3, set: {u: world.limbs}, sprout: {kind: cell}}])";
    const World world = grow_yaml(
        cell_scene("{kind: cell}", rules) + "plants: {species: test, count: 2, layout: row}", {.ticks = 3});
    CHECK(values(world, "u") == Values{3, 0, 4, 5, 0, 0});

    const std::string thinning = "[{when: world.limbs > 7 and level == 2, remove: branch}]";
    const std::string bush = "{kind: cell, sprout: {kind: cell, count: 10, sprout: {kind: cell}}}";
    CHECK(grow_yaml(cell_scene(bush, thinning), {.ticks = 1}).limb_count() == 7);
}

TEST_CASE("random numbers follow their distributions") {
    constexpr double n = 40'000;
    const World world =
        grow_yaml(cell_scene("{kind: cell, count: 40000}",
                             "[{set: {u: 'uniform(2, 5)', v: 'normal(1, 2)', length: chance(0.3)}}]"),
                  {.ticks = 1});
    const auto mean = [&](const std::string& name) {
        const Values all = values(world, name);
        return std::accumulate(all.begin(), all.end(), 0.0) / n;
    };
    const auto moment = [&](const std::string& a, double mean_a, const std::string& b, double mean_b) {
        const Values first = values(world, a);
        const Values second = values(world, b);
        return std::inner_product(first.begin(), first.end(), second.begin(), 0.0, std::plus<>(),
                                  [&](double x, double y) { return (x - mean_a) * (y - mean_b); }) /
               n;
    };
    CHECK(mean("u") == Near{3.5, 4 * std::sqrt(0.75 / n)});
    CHECK(moment("u", 3.5, "u", 3.5) == Near{0.75, 0.015});
    CHECK(mean("v") == Near{1, 4 * 2 / std::sqrt(n)});
    CHECK(moment("v", 1, "v", 1) == Near{4, 0.12});
    CHECK(moment("u", 3.5, "v", 1) == Near{0, 4 * std::sqrt(3 / n)});
    CHECK(total_length(world) / n == Near{0.3, 4 * std::sqrt(0.21 / n)});
}

TEST_CASE("other plants and other rules leave a plant's draws alone, and the seed does not") {
    const std::string draw = "{name: draw, set: {u: 'u + uniform(0, 1)'}}";
    const std::string scene = cell_scene("{kind: cell}", "[" + draw + "]");
    const auto last_u = [](const std::string& yaml, std::uint64_t seed = 1) {
        return values(grow_yaml(yaml, {.seed = seed, .ticks = 5}), "u", "cell").back();
    };
    const double alone = last_u(scene);
    CHECK(last_u(scene +
                 "  weed: {start: {kind: stem}}\nplants: [{species: weed, count: 3}, {species: test}]") ==
          alone);
    CHECK(last_u(cell_scene("{kind: cell}", "[{name: first, set: {v: 'uniform(0, 1)'}}, " + draw + "]")) ==
          alone);
    CHECK(last_u(scene + "plants: {species: test, count: 2}") != alone);
    CHECK(last_u(scene, 2) != alone);
}

TEST_CASE("the hash covers all state and nothing else") {
    const auto hash = [](const std::string& start, const std::string& rest = "", Tick ticks = 2) {
        return grow_yaml(cell_scene(start, "[]") + rest, {.ticks = ticks}).hash();
    };
    const std::uint64_t usual = hash("{kind: cell, sprout: {kind: cell}}");
    CHECK(hash("{kind: cell, u: 0, sprout: {kind: cell, v: -0}}", "title: Other\nparams: {unused: 3}\n") ==
          usual);
    CHECK(hash("{kind: cell, sprout: {kind: cell}}", "", 3) != usual);
    CHECK(hash("{kind: cell, sprout: {kind: cell}}", "dt: 2") != usual);
    CHECK(hash("{kind: cell, sprout: {kind: cell}}", "plants: {species: test, at: [0, 0, 1]}") != usual);
    for (const std::string child :
         {"kind: stem", "kind: cell, lateral: true", "kind: cell, u: 1e-300", "kind: cell, twist: 1",
          "kind: cell, taper: 1", "kind: cell, colour: red"}) {
        CAPTURE(child);
        CHECK(hash("{kind: cell, sprout: {" + child + "}}") != usual);
    }
    CHECK(hash("[{kind: cell}, {kind: cell}]") != usual);
    CHECK(hash("{kind: cell, u: 1}") != hash("{kind: cell, v: 1}"));
}

TEST_CASE("the limb budget names the rule that ran away, not the one that came last") {
    const std::string rules = R"(
      - {name: runaway, for: cell, sprout: {kind: cell}}
      - {name: modest, for: cell, when: level == 1, sprout: {kind: bud, count: 3}})";
    const std::string error =
        error_of([&] { std::ignore = grow_yaml(cell_scene("{kind: cell}", rules), {.max_limbs = 148}); });
    CHECK(error ==
          Mentions{"scene:6:9: rule 'runaway' in tick 7: the world would exceed its budget of 148 limbs"});
    CHECK(error_of([] {
              std::ignore =
                  grow_yaml(cell_scene("{kind: cell}", "[{name: burst, sprout: {kind: cell, count: 1e9}}]"));
          }) == Mentions{"rule 'burst' in tick 1: the world would exceed its budget of 10000000"});
    const std::string rivals =
        cell_scene("{kind: cell}", "[{name: a, sprout: {kind: cell}}, {name: b, sprout: {kind: cell}}]") +
        "plants: {species: test, count: 30}";
    for (const int threads : {1, 2}) {
        CHECK(error_of([&] { std::ignore = grow_yaml(rivals, {.max_limbs = 30'000, .threads = threads}); }) ==
              Mentions{"rule 'a' in tick 7"});
    }
    CHECK(grow_shipped("unfold", {.ticks = 5, .max_limbs = 63}).limb_count() == 63);
}

TEST_CASE("an impossible value names the rule and the limb, and ends the run") {
    const auto error = [](const std::string& rule) {
        return error_of([&] {
            std::ignore = grow_yaml(cell_scene("{kind: cell, repeat: 3}", "[{name: bad, " + rule + "}]"));
        });
    };
    CHECK(error("set: {u: 1 / (level - 2)}") ==
          "scene:5:13: rule 'bad' in tick 1: u must be a finite number, but would be inf on limb 2 (cell) of "
          "plant 0");
    CHECK(error("set: {radius: radius - 0.02}") ==
          Mentions{"rule 'bad' in tick 3: radius must not be negative"});
    CHECK(error("when: sqrt(4 - age) > 9, set: {u: 1}") ==
          Mentions{"in tick 5: its condition meets a NaN on limb 1"});
    CHECK(error("sprout: {kind: cell, turn: log(u)}") ==
          Mentions{"turn must be a finite number, but would be -inf on a new cell from limb 1"});
    CHECK(error("when: u != 0 and 0 / u > 1, set: {u: 1}") == "no error");

    World world = plant_yaml(cell_scene("{kind: cell}", "[{set: {u: 1 / v}}]"));
    CHECK_THROWS_AS(world.tick(), GrowthError);
    CHECK_THROWS_AS(world.tick(), std::logic_error);
    CHECK(limbs(world).size() == 1);
}

}  // namespace
}  // namespace meristem::test

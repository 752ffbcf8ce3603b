#include "support/worlds.h"

namespace meristem::test {
namespace {

using Values = std::vector<double>;

// Each limb as its u, with laterals in brackets.
std::string word(const Limb& limb) {
    std::string text = std::to_string(static_cast<int>(limb.get("u")));
    for (const Limb& lateral : limb.laterals()) text += "[" + word(lateral) + "]";
    return limb.next() != nullptr ? text + " " + word(*limb.next()) : text;
}

// One tick of a rule, on the plant "1 2[4] 3".
std::string after(const std::string& rule) {
    const std::string start =
        "{kind: cell, u: 1, sprout: {kind: cell, u: 2, sprout: [{kind: cell, u: 3}, {kind: cell, u: 4}]}}";
    World world = grow_yaml(cell_scene(start, "[{" + rule + "}]"), {.ticks = 1});
    std::string text;
    for (const Limb& root : first_plant(world).roots())
        text += root.is_lateral() ? "[" + word(root) + "]" : word(root);
    return text;
}

TEST_CASE("a sprout continues the axis unless it is lateral or the axis goes on already") {
    CHECK(after("when: u == 3, sprout: [{kind: cell, u: 7}, {kind: cell, u: 8}]") == "1 2[4] 3[8] 7");
    CHECK(after("when: u == 3, sprout: {kind: cell, u: 7, lateral: true}") == "1 2[4] 3[7]");
    CHECK(after("when: u == 1, sprout: {kind: cell, u: 7}") == "1[7] 2[4] 3");
    CHECK(after("when: u == 3, sprout: {kind: cell, u: 7, beside: true}") == "1 2[4][7] 3");
    CHECK(after("when: u == 3, set: {u: 9}, sprout: {kind: cell, u: u + 2}") == "1 2[4] 9 5");
    CHECK(after("when: u == 3, sprout: [{kind: cell, chance: 0}, {kind: cell, u: 7, chance: 1}]") ==
          "1 2[4] 3 7");
}

TEST_CASE("count makes siblings, repeat makes a chain, and a shoot can bear its own") {
    CHECK(after("when: u == 3, sprout: {kind: cell, count: u, lateral: true, u: index}") ==
          "1 2[4] 3[0][1][2]");
    CHECK(after("when: u == 3, sprout: {kind: cell, repeat: 2, u: 5 + index, sprout: {kind: cell, u: 8}}") ==
          "1 2[4] 3 5 6 8");
    CHECK(after("when: u == 3, sprout: {kind: cell, count: 2, repeat: 2, u: index}") == "1 2[4] 3[2 3] 0 1");
}

TEST_CASE("an inserted limb takes the limb's place, and a split passes the children on") {
    CHECK(after("when: u == 4, insert: [{kind: cell, u: 7}, {kind: cell, u: 8}]") == "1 2[7 8 4] 3");
    CHECK(after("insert: {kind: cell}") == "0 1 0 2[0 4] 0 3");
    CHECK(after("when: u == 2, split: {u: 7}, sprout: {kind: cell, u: 8}") == "1 2[8] 7[4] 3");
    CHECK(after("split: 0.5, insert: {kind: cell}") == "0 1 1 0 2 2[0 4 4] 0 3 3");
}

TEST_CASE("a split shares out the length and moves nothing") {
    const std::string start =
        "{kind: cell, length: 6, turn: 30, twist: 50, sprout: {kind: bud, length: 1, pitch: 40}}";
    const Vec3 tip = limbs(plant_yaml(cell_scene(start, "[]")), "bud")[0]->tip();
    const auto lengths = [&](const std::string& split) {
        const World world = grow_yaml(cell_scene(start, "[{for: cell, split: " + split + "}]"), {.ticks = 1});
        CHECK(limbs(world, "bud")[0]->tip() == NearPoint{tip});
        return values(world, "length", "cell");
    };
    CHECK(lengths("0.25") == Values{1.5, 4.5});
    CHECK(lengths("[{}, {}]") == Values{2, 2, 2});
    CHECK(lengths("[{at: 0.5}, {at: 0.25}]") == Values{3, 0.75, 2.25});
}

TEST_CASE("splitting every limb in four draws Koch's curve") {
    const std::string rule =
        "[{set: {length: length * 4 / 3}, split: [{turn: 60}, {turn: -120}, {turn: 60}]}]";
    World world = grow_yaml(cell_scene("{kind: cell}", rule), {.ticks = 3});
    CHECK(world.limb_count() == 64);
    CHECK(total_length(world) == Near{64.0 / 27});
    const LimbList chain = first_plant(world).root()->subtree();
    CHECK(chain[63].tip() == NearPoint{{0, 1, 0}});
    CHECK(chain[31].tip() == NearPoint{{-std::sqrt(3) / 6, 0.5, 0}});
}

TEST_CASE("removal takes a limb, a branch, or what a limb bears") {
    CHECK(after("when: u == 2, remove: limb") == "1[4] 3");
    CHECK(after("when: u <= 2, remove: limb") == "3[4]");
    CHECK(after("when: u == 2, remove: branch") == "1");
    CHECK(after("when: u >= 2, remove: branch") == "1");
    CHECK(after("remove: branch").empty());
    CHECK(after("when: u == 2, remove: children, sprout: {kind: cell, u: 7}") == "1 2 7");
    CHECK(after("when: u == 3, remove: limb, sprout: {kind: cell, u: 7}") == "1 2[4] 7");
    CHECK(after("when: u == 2, remove: branch, else: {sprout: {kind: cell, u: 7}}") == "1 7");
}

TEST_CASE("the first case that holds acts, on the state from before the pass") {
    CHECK(after("when: u < 2, set: {u: 2}, else: [{when: u < 3, set: {u: 3}}, {set: {u: 0}}]") == "2 3[0] 0");
    CHECK(after("let: {half: u / 2}, when: half > 1, set: {u: half}, else: {when: u == 1, set: {u: 10 * "
                "half}}") == "5 2[2] 1");
}

TEST_CASE("a named random value is drawn once") {
    const World world = grow_yaml(
        cell_scene("{kind: cell}", "[{let: {r: uniform(0, 1)}, set: {u: r, v: r, turn: uniform(0, 1)}}]"),
        {.ticks = 1});
    CHECK(values(world, "u") == values(world, "v"));
    CHECK(values(world, "u") != values(world, "turn"));
}

TEST_CASE("a rule has fired when it changed something") {
    const World world = grow_yaml(
        cell_scene("{kind: cell}", "[{name: once, set: {u: 1}}, {name: never, when: u > 1, remove: limb}]"));
    CHECK(fired(world, "once") == 1);
    CHECK(fired(world, "never") == 0);
}

TEST_CASE("the grammar F -> F[-F]F[+F]F has 125 segments after 3 steps") {
    const std::string rule = R"([{set: {length: 3 * length}, sprout: {kind: cell, turn: -25},
        split: [{sprout: {kind: cell, turn: 25, lateral: true}}, {}]}])";
    const World world = grow_yaml(cell_scene("{kind: cell}", rule), {.ticks = 3});
    CHECK(segments(world).count == 125);
    CHECK(total_length(world) == Near{125});
}

}  // namespace
}  // namespace meristem::test

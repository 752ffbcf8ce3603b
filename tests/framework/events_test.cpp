#include <meristem/framework/scene_files.h>
#include <meristem/framework/snapshot.h>

#include "support/process.h"
#include "support/worlds.h"

#include <fmt/format.h>

namespace meristem::test {
namespace {

const std::string growing_chain = R"(
ticks: 10
params: {rate: 1, shade: 0.2}
species:
  chain:
    limbs: {link: {extends: stem, colour_r: shade}}
    start: {kind: link, repeat: 4}
    rules: [{name: lengthen, set: {length: length + rate}}]
)";

World chain_with(const std::string& events, const SceneOptions& options = {}) {
    return grow_yaml(growing_chain + "events: " + events, options);
}

TEST_CASE("a cut as an event gives the plant that the same cut from C++ does") {
    const std::string played = "plays: pruning-trial\nticks: 30\n";
    World by_hand = grow_yaml(played, {.ticks = 20});
    const LimbId limb = first_plant(by_hand).limbs()[6].id();
    REQUIRE(first_plant(by_hand).cut(limb, 0.25).limbs > 0);
    by_hand.run_to(30);
    const std::string events =
        fmt::format("events: [{{tick: 20, cut: {{limb: {}, at: 0.25}}}}]", static_cast<int>(limb.serial));
    CHECK(grow_yaml(played + events).hash() == by_hand.hash());
    CHECK(grow_yaml(played).hash() != by_hand.hash());
}

TEST_CASE("an event's changes are in its tick's change set") {
    World world = chain_with("[{tick: 3, cut: {limb: 3}}]", {.ticks = 3});
    CHECK(world.limb_count() == 2);
    CHECK(world.changes().front().removed().size() == 2);
}

TEST_CASE("a parameter that an event sets acts on the living limbs, from the next tick") {
    World world = chain_with("[{tick: 4, set: {rate: 3}}, {tick: 8, set: {rate: ''}}]", {.ticks = 4});
    const Limb* root = first_plant(world).root();
    const LimbId id = root->id();
    world.run_to(10);
    CHECK(world.find(id)->length() == 1 + 4 * 1 + 4 * 3 + 2 * 1);
    CHECK(fired(world, "lengthen") == 40);
}

TEST_CASE("a look that is still the default follows a new one, and a size does not") {
    World world = grow_yaml(R"(
ticks: 2
params: {p: 0.2}
species: {s: {limbs: {k: {length: p, colour_r: p}}, start: [{kind: k}, {kind: k, colour_r: 0.9}]}}
events: {tick: 2, set: {p: 0.5}})");
    CHECK(values(world, "colour_r") == std::vector{0.5, 0.9});
    CHECK(values(world, "length") == std::vector{0.2, 0.2});
    CHECK(world.changes().front().recoloured().size() == 1);
}

TEST_CASE("rules switch off and on, one of several continuous ones too") {
    const World world = grow_yaml(R"(
dt: 0.5
until: 10
species:
  s:
    start: {kind: stem, length: 0}
    rules:
      - {name: slow, type: continuous, rate: {length: 1}}
      - {name: fast, type: continuous, rate: {length: 10}}
events:
  - {time: 2, switch: {species: s, rule: slow, on: false}}
  - {time: 5, switch: {species: s, rule: slow, on: true}})");
    CHECK(total_length(world) == Near{10 * 10 + (10 - 3) * 1});
}

TEST_CASE("events plant trees on the ground, and place insects, stock ones too") {
    const World world = grow_yaml(R"(
ticks: 4
terrain: x / 2
species: {s: {start: {kind: stem, leaves: 20}}}
events:
  - {tick: 1, plant: {species: s, at: [4, 0, 1]}}
  - {tick: 2, insect: {species: caterpillar, plant: 1, limb: 1}})");
    CHECK(world.plant(PlantId{1}).position() == NearPoint{{4, 2, 1}});
    CHECK(values(world, "leaves") == std::vector<double>{20, 20 - 2 * 3});
}

TEST_CASE("a reload keeps limbs, gives them new attributes, and refuses to lose a kind") {
    const auto reloading = [](const std::string& limbs, const std::string& start) {
        return fmt::format(
            "[{{tick: 5, reload: {{scene: '{{species: {{chain: {{limbs: {}, start: {{kind: {}}}, "
            "rules: [{{set: {{length: length + u}}}}]}}}}}}'}}}}]",
            limbs, start);
    };
    CHECK(total_length(chain_with(reloading("{other: {attributes: {u: 0}}, link: {attributes: {u: level}}}",
                                            "link"))) == 4 * 6 + 5 * (1 + 2 + 3 + 4));
    CHECK(error_of([&] { std::ignore = chain_with(reloading("{twig: {attributes: {u: 1}}}", "twig")); }) ==
          Mentions{"scene:9:10: the event in tick 5: kind 'link' is gone"});
}

TEST_CASE("taking on the same scene again in mid-run changes nothing, in any shipped scene") {
    for (const ShippedScene& shipped : shipped_scenes()) {
        if (shipped.name == "big-forest" || shipped.path.parent_path().filename() == "workloads") continue;
        CAPTURE(shipped.name);
        const bool is_large = shipped.path.parent_path().filename() == "worlds" ||
                              shipped.path.parent_path().filename() == "measured";
        const Tick last =
            std::min<Tick>(Scene::load(shipped.name, builtin_registry()).last_tick(), is_large ? 8 : 30);
        const std::string played = fmt::format("plays: {}\nticks: {}\n", shipped.name, last);
        CHECK(grow_yaml(played + fmt::format("events: {{tick: {}, reload: {{}}}}", last / 2)).hash() ==
              grow_yaml(played).hash());
    }
}

TEST_CASE("a run with events has one hash on any threads, without sleep, and resumed at any tick") {
    const std::string replay = R"(
plays: aphids
ticks: 24
events:
  - {tick: 0, insect: {species: bud-weevil, limb: 1}}
  - {tick: 6, cut: {plant: 1, limb: 2, at: 0.5}}
  - {tick: 6, plant: {species: bean, at: [1, 0, 1]}}
  - {tick: 12, reload: {}}
  - {tick: 18, cut: {plant: 2, limb: 1}})";
    const std::string tuned =
        "plays: shrub\nticks: 8\nevents: [{tick: 2, set: {opacity: 4}}, "
        "{tick: 4, switch: {species: shrub, rule: light, on: false}}, {tick: 6, switch: {species: shrub, "
        "rule: light, on: true}}]";
    const TemporaryFolder folder;
    for (const std::string& text : {replay, tuned}) {
        const Scene scene = Scene::parse(text, builtin_registry());
        const std::uint64_t hash = grow_yaml(text, {.threads = 1}).hash();
        CHECK(grow_yaml(text, {.threads = 3, .sleep = false}).hash() == hash);
        for (World world = scene.create_world(); world.ticks() < scene.last_tick();
             world.run_to(world.ticks() + 2)) {
            save_snapshot(scene, world, folder.path("at.meristem"));
            CHECK(grow_shipped(folder.path("at.meristem")).hash() == hash);
        }
    }
    CHECK(error_of([&] {
              std::ignore = grow_shipped(folder.path("at.meristem"), {.set = {{"opacity", "2"}}});
          }) == Mentions{"an event set opacity in tick 2"});
}

TEST_CASE("a wrong event names its line and its cause") {
    for (const auto& [event, message] : std::initializer_list<std::pair<std::string, std::string>>{
             {"{cut: {limb: 1}}", "either a tick or a time"},
             {"{tick: 1}", "an event has one of"},
             {"{tick: 1, cutt: {limb: 1}}", "did you mean 'cut'"},
             {"{tick: 1, cut: {limb: 1, at: 2}}", "at must be from 0 to 1"},
             {"{tick: 1, cut: {limb: 9}}", "plant 0 has no limb 9 yet"},
             {"{tick: 1, cut: {plant: 3, limb: 1}}", "there is no plant 3"},
             {"{tick: 99, set: {rat: 2}}", "did you mean 'rate'"},
             {"{tick: 99, plant: {species: chian}}", "did you mean 'chain'"},
             {"{tick: 99, insect: {species: caterpiller, limb: 1}}", "did you mean 'caterpillar'"},
             {"{tick: 99, switch: {species: chain, rule: lengthn, on: false}}", "did you mean 'lengthen'"}}) {
        const std::string error = error_of([&, text = event] { std::ignore = chain_with(text); });
        CHECK(error == Mentions{"scene:9:"});
        CHECK(error == Mentions{message});
    }
    const TemporaryFolder folder;
    CHECK(error_of([&] { std::ignore = grow_shipped(folder.write("loop.yaml", "plays: loop.yaml")); }) ==
          Mentions{"plays itself"});
}

}  // namespace
}  // namespace meristem::test

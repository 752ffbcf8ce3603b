#include <meristem/framework/snapshot.h>
#include <meristem/framework/summary.h>

#include "support/process.h"
#include "support/worlds.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace meristem::test {
namespace {

std::string cage(const std::string& insects, const std::string& more = "") {
    return "{species: {s: {plant: {pool: 100, taken: 0}, start: {kind: stem, leaves: 100}}}, insects: {" +
           insects + "}, " + more + "}";
}

double head_count(const World& world, const std::string& species = "", const std::string& stage = "") {
    double count = 0;
    for (const Insect* insect : world.insects()) {
        if (species.empty() || insect->species() == species)
            count += stage.empty() ? insect->count() : insect->count(stage);
    }
    return count;
}

double count_after(const std::string& keys, double time, double dt = 1) {
    return head_count(grow_yaml(cage("bug: {strategy: still, " + keys + "}"), {.dt = dt, .until = time}));
}

TEST_CASE("births and deaths at steady rates give exponential growth, even in steps of a day") {
    const std::string life =
        "colony: true, fecundity: 0.3, survival: 0.95, mortality: 0.05, release: {count: 1e9}";
    const double expected = 1e9 * std::exp(20 * (0.3 - 0.05 + std::log(0.95)));
    CHECK(count_after(life, 20) / expected == Near{1, 1e-3});
    CHECK(count_after(life + ", step: 1", 20) / expected == Near{1, 0.03});
}

TEST_CASE("the pea aphid multiplies at its life table's rate at both temperatures, whatever dt is") {
    // From the daily Leslie matrix of Meisner and others (2014).
    for (const auto& [celsius, rate] : {std::pair{"20", 0.286}, {"27", 0.382}}) {
        const auto aphids = [celsius = celsius](double dt, double until) {
            return head_count(
                grow_shipped("pea-aphid", {.dt = dt, .until = until, .set = {{"celsius", celsius}}}));
        };
        CHECK(std::log(aphids(1, 90) / aphids(1, 50)) / 40 == Near{rate, 0.05 * rate});
        CHECK(aphids(1.0 / 24, 30) == aphids(1, 30));
        CHECK(aphids(0.3, 30) == aphids(1, 30));
    }
}

TEST_CASE("individuals are the same for any dt, and a colony has their mean and their spread") {
    const auto aphids = [](const char* colony, const char* founders, std::uint64_t seed, double dt = 1) {
        return head_count(grow_shipped(
            "pea-aphid",
            {.seed = seed, .dt = dt, .until = 16, .set = {{"colony", colony}, {"founders", founders}}}));
    };
    CHECK(aphids("false", "100", 1, 1.0 / 24) == aphids("false", "100", 1));
    // A founder's family varies by about half, so 5,000 of them vary by under 1%.
    CHECK(aphids("false", "5000", 1) / aphids("true", "5e8", 1) * 1e5 == Near{1, 0.03});

    constexpr int seeds = 150;
    const double mean = aphids("true", "3e8", 1) / 1e8;
    std::vector<double> deviations;
    for (const char* colony : {"false", "true"}) {
        double squares = 0;
        for (std::uint64_t seed = 1; seed <= seeds; ++seed)
            squares += std::pow(aphids(colony, "3", seed) - mean, 2);
        deviations.push_back(std::sqrt(squares / seeds));
    }
    CHECK(deviations[1] / deviations[0] == Near{1, 0.25});
}

TEST_CASE("a stage takes its degree-days") {
    // The woolly apple aphid, by Asante, Danthanarayana and Heatwole.
    for (const auto& [celsius, days] : {std::pair{15, 27.3}, {20, 18.1}, {25, 13.5}}) {
        World world = plant_yaml(cage(fmt::format("woolly: {{development: {} - 5.2, stages: {{nymph: "
                                                  "{{lasts: 267.6}}, adult: {{}}}}, release: {{}}}}",
                                                  celsius)),
                                 {.dt = 1.0 / 24});
        while (world.insects().at(0)->stage() == "nymph") world.tick();
        CHECK(world.time() == Near{days, 0.1});
    }
}

TEST_CASE("an insect keeps its own unit of time in a world of years") {
    const std::string scene = cage("bug: {unit: day, colony: true, mortality: 0.01, release: {count: 1e9}}",
                                   "calendar: {start: 2000-01-01, unit: year}");
    const World world = grow_yaml(scene, {.ticks = 1});
    CHECK(head_count(world) / 1e9 / std::exp(-3.6525) == Near{1, 1e-3});
    CHECK(world.insects().at(0)->age() == Near{365.25, 1e-6});
}

TEST_CASE("eggs that are laid in autumn wait for the spring") {
    const std::string scene =
        cage(R"(aphid: {colony: true, step: 1, strategy: still, release: {stage: adult, count: 10}, stages: {
        egg: {development: month == 4, lasts: 10},
        nymph: {lasts: 1000},
        adult: {lasts: 5, fecundity: 2, offspring: 'if(month > 9, egg, nymph)'}}})",
             "calendar: {start: 2024-10-01}");
    World world = plant_yaml(scene);
    world.run_to(191);
    CHECK(head_count(world, "", "egg") == Near{100});
    CHECK(head_count(world) == Near{100});
    world.run_to(193);
    CHECK(head_count(world, "", "nymph") == Near{100});
}

TEST_CASE("a stage can end on a condition, and lead to any other") {
    const std::string scene = cage(
        "bug: {stages: {active: {ends: time > 3, becomes: asleep}, skipped: {}, asleep: {lasts: 2}}, "
        "release: {}}");
    CHECK(grow_yaml(scene, {.ticks = 4}).insects().at(0)->stage() == "asleep");
    CHECK(grow_yaml(scene, {.ticks = 6}).insects().empty());
}

// The fourth instar of the 14-spot ladybird, by Papanikolaou and others (2011).
double kills_in_a_day(int prey, const char* colony) {
    constexpr int larvae = 60;
    const Scene scene = Scene::parse(
        cage(
            fmt::format(
                "aphid: {{colony: {}, strategy: still, release: []}}, larva: {{strategy: still, release: [], "
                "eats: {{prey: aphid, attack: 0.064, handling: 0.44}}}}",
                colony),
            fmt::format("calendar: {{start: 2024-05-01, unit: hour}}, plants: {{species: s, count: {}}}",
                        larvae)),
        builtin_registry());
    World world = scene.create_world();
    for (const Plant* plant : world.plants()) world.add_insect(scene.insect("larva"), plant->root()->id());
    for (int hour = 0; hour < 24; ++hour) {
        std::map<PlantId, double> left;
        for (const Insect* insect : world.insects())
            left[insect->limb().id().plant] += insect->species() == "aphid" ? insect->count() : 0;
        for (const Plant* plant : world.plants()) {
            for (auto count = std::lround(left[plant->id()]); count < prey; ++count)
                world.add_insect(scene.insect("aphid"), plant->root()->id());
        }
        world.tick();
    }
    double kills = 0;
    for (const Insect* insect : world.insects()) kills += insect->energy - 1;
    return kills / larvae;
}

TEST_CASE("a ladybird larva's kills level off as measured, among individuals or a colony") {
    for (const char* colony : {"false", "true"}) {
        for (const auto& [prey, kills] : {std::pair{8, 10.0}, {32, 25.9}, {128, 42.7}})
            CHECK(kills_in_a_day(prey, colony) == Near{kills, 0.1 * kills});
    }
}

TEST_CASE("predators that run their prey down follow Rogers' equation, and spare other stages") {
    for (const char* step : {"1 / 24", "1"}) {
        const World world = grow_yaml(
            cage(fmt::format("aphid: {{colony: true, strategy: still, stages: {{egg: {{}}, nymph: {{}}}}, "
                             "release: [{{count: 50}}, {{count: 1e6, stage: nymph}}]}}, "
                             "larva: {{colony: true, step: {}, release: {{count: 2e4}}, "
                             "eats: {{prey: aphid, stages: nymph, attack: 1.5e-4, handling: 0.02}}}}",
                             step)),
            {.ticks = 1});
        const double left = head_count(world, "aphid", "nymph") / 1e4;
        CHECK(left == Near{100 * std::exp(-1.5 * (2 - 0.02 * (100 - left))), 0.01});
        CHECK(head_count(world, "aphid", "egg") == Near{50});
    }
}

TEST_CASE("a spray and a release come at their times, within a long tick too") {
    const std::string keys =
        "colony: true, fecundity: 0.2, release: {time: 2, count: 1e9}, spray: {time: 5, kills: 0.9}";
    CHECK(count_after(keys, 4) / 1e9 == Near{std::exp(0.4), 1e-3});
    CHECK(count_after(keys, 10) / 1e8 == Near{std::exp(1.6), 5e-3});
    CHECK(count_after(keys, 10, 10) == count_after(keys, 10));
    CHECK(count_after("release: {count: 4000}, spray: {time: 1, kills: 0.75}", 3) == Near{1000, 110});
    const World partly = grow_yaml(
        cage("bug: {stages: {egg: {}, adult: {}}, spray: {time: 1, plant: 1, kills: insect.stage == adult}, "
             "release: "
             "[{plant: 0, stage: adult}, {plant: 1, count: 10}, {plant: 1, stage: adult, count: 100}]}",
             "plants: {species: s, count: 2}"),
        {.ticks = 2});
    CHECK(head_count(partly) == 11);
}

TEST_CASE("each spray draws anew, and meets those released before it in the same tick") {
    const std::string halving = "kills: chance(0.5)";
    CHECK(count_after(
              fmt::format("release: {{count: 4000}}, spray: [{{time: 1, {0}}}, {{time: 2, {0}}}]", halving),
              3) == Near{1000, 110});
    for (const std::string life : {"", "lasts: 9, "}) {
        CHECK(count_after(life + "release: {time: 2.2, count: 9}, spray: {time: 2.8, kills: 1}", 4) == 0);
        CHECK(count_after(life + "release: {time: 2, count: 9}, spray: {time: 2, kills: 1}", 4) == 0);
        CHECK(count_after(life + "release: {time: 2.8, count: 9}, spray: {time: 2.2, kills: 1}", 4) == 9);
    }
}

TEST_CASE("a colony keeps apart the ages of those that begin a stage together") {
    CHECK(count_after("colony: true, dies: insect.age > 5, stages: {a: {ends: time > 3}, b: {}}, "
                      "release: [{count: 100}, {time: 2.5, count: 100}]",
                      7) == Near{100});
}

TEST_CASE("a colony eats as many limbs as its members would") {
    const Scene scene = Scene::parse(R"(
species: {s: {start: {kind: stem, sprout: {kind: leaf, count: 50, length: 1}}}}
insects: {grub: {colony: true, step: 1, strategy: still, eats: {limbs: leaf, rate: 1}, release: []}})",
                                     builtin_registry());
    World world = scene.create_world();
    world.add_insect(scene.insect("grub"), first_plant(world).root()->id(), 1).start_as("", 10);
    world.run_to(3);
    CHECK(count(world, "leaf") == 20);
}

TEST_CASE("each stage has its own food, and a colony eats for all its members") {
    const World world = grow_yaml(cage(R"(bug: {colony: true, release: {count: 20}, stages: {
        larva: {lasts: 2, eats: {leaves: true, rate: 0.5}},
        pupa: {lasts: 1},
        adult: {eats: {sap: pool, rate: 0.25, tally: taken}}}})"),
                                  {.ticks = 6});
    // A stage may end a step sooner or later.
    CHECK(values(world, "leaves").at(0) == Near{80, 0.5});
    CHECK(world.plants()[0]->get("taken") == Near{15, 0.25});
    CHECK(world.plants()[0]->get("pool") + world.plants()[0]->get("taken") == Near{100});
}

TEST_CASE("hunger is the share of its appetite that it could not meet") {
    const std::string life =
        "colony: true, release: {count: 1e8}, eats: {leaves: true, rate: 5e-7}, mortality: insect.hunger";
    CHECK(count_after(life, 3) / 1e8 == Near{std::exp(-1.0), 1e-3});
}

TEST_CASE("a colony's deaths are binomial, whether they are few or many") {
    constexpr double colonies = 2000;
    for (const auto& [count, chance] : {std::pair{3.0, 0.7}, {40.0, 0.2}, {1e4, 0.4}}) {
        const Scene scene = Scene::parse(
            cage(fmt::format("bug: {{colony: true, step: 1, survival: {}, release: []}}", 1 - chance),
                 fmt::format("plants: {{species: s, count: {}}}", colonies)),
            builtin_registry());
        World world = scene.create_world();
        for (const Plant* plant : world.plants())
            world.add_insect(scene.insect("bug"), plant->root()->id()).start_as("", count);
        world.tick();
        const double mean = count * (1 - chance);
        double squares = (colonies - static_cast<double>(world.insects().size())) * mean * mean;
        for (const Insect* colony : world.insects()) squares += std::pow(colony->count() - mean, 2);
        CHECK(head_count(world) / colonies == Near{mean, 4 * std::sqrt(mean * chance / colonies)});
        CHECK(squares / colonies / (mean * chance) == Near{1, 0.13});
    }
}

const std::string hedge_row = R"(
ticks: 12
params: {colony: true}
species: {s: {start: {kind: stem, count: 5, leaves: index}}}
insects:
  bug:
    colony: colony
    step: 0.25
    strategy: still
    prefers: leaves
    dispersal: 0.2
    range: 100
    stages: {young: {lasts: 2}, old: {fecundity: 0.3, mortality: 0.3}}
    release: {plant: 0, count: 3000}
plants: {species: s, count: 4, spacing: 3}
measures:
  all: {count: true, insects: bug}
  old: {count: insect.stage == old, insects: bug}
  far: {count: plant.x > 0, insects: bug}
  leaves: {mean: leaves, insects: bug}
  objects: {sum: 1 / insect.count, insects: bug}
)";

TEST_CASE(
    "colonies spread as individuals do, to the limbs that they prefer, and measures count their members") {
    std::map<std::string, std::map<std::string, double>> found;
    for (const char* colony : {"true", "false"}) {
        const Scene scene = Scene::parse(hedge_row, builtin_registry(), {.set = {{"colony", colony}}});
        World world = scene.create_world();
        world.run_to(12);
        for (const Measurement& measure : scene.measure(world))
            found[colony][measure.name] = measure.value.value();
        CHECK(found[colony]["all"] == Near{head_count(world), 1e-6});
        CHECK(found[colony]["objects"] == Near{static_cast<double>(world.insects().size()), 1e-6});
        CHECK(insects_by_species(world).at("bug") == std::lround(head_count(world)));
        // The sum of squares over the sum, of 0 to 4 leaves.
        CHECK(found[colony]["leaves"] == Near{3, 0.15});
    }
    CHECK(found["true"]["objects"] == Near{16});
    for (const char* name : {"all", "old", "far"})
        CHECK(found["false"][name] / found["true"][name] == Near{1, 0.15});
}

TEST_CASE("a million in colonies take a turn for each colony") {
    const World world =
        grow_yaml(cage("bug: {colony: true, fecundity: 0.1, release: {count: 1e6}}", "max_insects: 2000"),
                  {.ticks = 2});
    CHECK(world.insects().size() == 1);
    CHECK(head_count(world) == Near{1e6 * std::exp(0.2), 2000});
}

TEST_CASE("stages and colonies go on exactly from a snapshot, and after a parameter changes") {
    for (const char* colony : {"true", "false"}) {
        const TemporaryFolder folder;
        const std::string text = hedge_row + "events: [{tick: 8, set: {colony: true}}]";
        const Scene scene = Scene::parse(text, builtin_registry(), {.set = {{"colony", colony}}});
        World world = scene.create_world();
        world.run_to(5);
        save_snapshot(scene, world, folder.path("w.meristem"));
        World resumed = Scene::load(folder.path("w.meristem"), builtin_registry()).create_world();
        CHECK(resumed.hash() == world.hash());
        world.run_to(12);
        resumed.run_to(12);
        CHECK(resumed.hash() == world.hash());
        CHECK(world.insects().size() == 16);
    }
    CHECK(error_of([] { return grow_yaml(hedge_row + "events: [{tick: 2, set: {colony: false}}]"); }) ==
          Mentions{"lives singly"});
}

TEST_CASE("an insect's own attribute hides a built-in value of that name") {
    const World world = grow_yaml(cage("bug: {attributes: {count: 5, stage: 2}, set: {count: insect.count + "
                                       "insect.stage}, release: {}}"),
                                  {.ticks = 2});
    CHECK(world.insects().at(0)->get("count") == 9);
}

TEST_CASE("each stage is drawn in its own shape, and a colony as some of its members") {
    std::set<std::size_t> part_counts;
    for (const char* shape : {"beetle", "aphid", "larva", "egg", "pupa", "moth"}) {
        std::vector<std::size_t> parts;
        for (const char* keys : {"release: {}", "colony: true, release: {count: 3}"}) {
            Sketch sketch;
            plant_yaml(cage(fmt::format("bug: {{stages: {{{}: {{spots: 1}}}}, {}}}", shape, keys)))
                .insects()
                .at(0)
                ->draw(sketch);
            parts.push_back(sketch.parts().size());
        }
        CHECK(parts[1] == 3 * parts[0]);
        part_counts.insert(parts[0]);
    }
    CHECK(part_counts.size() == 6);
}

TEST_CASE("a life cycle that makes no sense is refused, with its place") {
    for (const auto& [keys, cause] : std::vector<std::pair<std::string, std::string>>{
             {"survival: 1.5", "survival must be at most 1"},
             {"fecundity: -1", "fecundity must not be negative"},
             {"mortality: -insect.age", "mortality must not be negative"},
             {"step: 0", "step must be a positive time"},
             {"step: 1e-9", "steps in a tick"},
             {"unit: week", "unknown unit of time"},
             {"stages: {a: {colony: true}}", "belongs to the insect"},
             {"stages: {first-instar: {}}", "only letters"},
             {"stages: {a: {lasts: 1, becomes: 7}}", "becomes must be one of its stages"},
             {"stages: {a: {fecundity: 1, offspring: b}}", "'b'"},
             {"colony: true, breeds: true", "give it 'fecundity'"},
             {"colony: true, flies: true", "give it 'dispersal'"},
             {"colony: true, upkeep: 1", "insect.hunger"},
             {"colony: true, eats: {prey: bug, rate: 1}", "its own species"},
             {"stages: {a: {ends: true, becomes: a}}", "stages in one step"},
             {"colony: true, fecundity: 1e30", "beyond counting"},
             {"fecundity: 1e30", "budget"},
             {"lasts: 3, eats: {leaves: true}", "needs a rate"},
             {"eats: {prey: bug, handling: 1}", "attack"},
             {"eats: {prey: bug, attack: 1, rate: 1}", "either a rate"},
             {"eats: {prey: bug, stages: egg}", "has no stages"},
             {"spray: {time: -1, kills: 1}", "time must"},
             {"eats: {leaves: true, attack: 1}", "only prey"},
             {"eats: {leaves: true, tally: tken}", "did you mean 'taken'"},
             {"spray: {time: 1, kills: 90}", "kills must be at most 1"},
             {"spray: {time: 1, kills: 1, plant: 4}", "no plant 4"},
             {"spray: {kills: 1}", "time"}}) {
        CAPTURE(keys);
        const std::string error = error_of([&keys = keys] {
            return grow_yaml(cage("bug: {release: {}, " + keys + "}", "max_insects: 1000"), {.ticks = 3});
        });
        CHECK(error == Mentions{cause});
        CHECK(error == Mentions{":1:"});
    }
}

}  // namespace
}  // namespace meristem::test

// Times ticks of pairs of worlds in one process, alternating, and checks each ratio against its target.

#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>

#include "figures.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <functional>

namespace {

using namespace meristem;

constexpr int rounds = 15;

using Work = std::function<void()>;

World plant(const std::string& start, const std::string& rules) {
    const std::string scene =
        fmt::format("species: {{s: {{limbs: {{stem: {{attributes: {{u: 0}}}}}}, start: {}, rules: [{}]}}}}",
                    start, rules);
    return Scene::parse(scene, builtin_registry(), {.dt = 0.01, .threads = 1}).create_world();
}

Work ticking(World world) {
    const auto held = std::make_shared<World>(std::move(world));
    return [held] { held->tick(); };
}

// The median times of both.
std::pair<double, double> in_turn(const Work& measured, const Work& yardstick) {
    measured();
    yardstick();
    std::vector<double> ours;
    std::vector<double> theirs;
    for (int round = 0; round < rounds; ++round) {
        ours.push_back(benchmarks::seconds_for(measured));
        theirs.push_back(benchmarks::seconds_for(yardstick));
    }
    return {benchmarks::median(ours), benchmarks::median(theirs)};
}

void compare(benchmarks::Table& table, const std::string& name, const Work& measured, const Work& yardstick,
             double target) {
    const auto [ours, theirs] = in_turn(measured, yardstick);
    table.at_most(name, ours, theirs, target);
}

void compare_logistic(benchmarks::Table& table, const std::string& name, const std::string& rate) {
    const std::string start = "{kind: stem, count: 1000, repeat: 100, length: uniform(0.01, 0.1)}";
    compare(table, name, ticking(plant(start, "{type: continuous, rate: {length: '" + rate + "'}}")),
            ticking(plant(start, "{set: {length: length + dt * length * (1 - length / 2)}}")), 3);
}

Work diffusing(int branches) {
    const std::string start = fmt::format(
        "{{kind: stem, sprout: {{kind: stem, count: {}, repeat: 100, length: uniform(0.5, 2), u: uniform(0, "
        "1)}}}}",
        branches);
    return ticking(plant(start, "{type: diffusion, substance: u, diffusivity: 1}"));
}

// A trunk whose boughs each bear 100 branches of 100 limbs, at rest under rules that cuts and insects wake.
World resting_tree(int branches, const std::string& insects = "") {
    const std::string scene = fmt::format(R"(
species:
  s:
    limbs: {{stem: {{attributes: {{sap: 1}}}}}}
    start:
      kind: stem
      sprout: {{kind: stem, count: {} / 100, sprout: {{kind: stem, count: 100, repeat: 100, roll: uniform(0, 360), turn: 1}}}}
    rules: [{{type: wake-buds, speed: 100}}, {{for: stem, set: {{colour: 'mix(straw, bark, sap)'}}}}]
insects: {{{}}})",
                                          branches, insects);
    World world = Scene::parse(scene, builtin_registry(), {.threads = 1}).create_world();
    world.run_to(3);
    return world;
}

// Each round heads back five branches that are spread over the plant, with a tick after each cut.
Work cutting(int branches) {
    constexpr std::size_t cuts_in_a_round = 5;
    const auto world = std::make_shared<World>(resting_tree(branches));
    const LimbList boughs = world->plant(PlantId{0}).root()->children();
    std::vector<LimbId> targets;
    targets.reserve(100);
    for (std::size_t i = 0; i < 100; ++i)
        targets.push_back(boughs[i % boughs.size()].children()[i].children()[0].id());
    return [world, targets]() mutable {
        for (std::size_t cut = 0; cut < cuts_in_a_round; ++cut) {
            if (world->plant(PlantId{0}).cut(targets.back(), 0.5).limbs != 98)
                throw std::logic_error("a cut missed");
            targets.pop_back();
            world->tick();
        }
    };
}

Work infested(int branches) {
    return ticking(resting_tree(
        branches, "aphid: {eats: {sap: sap, rate: 0.001, when: chance(0.5)}, release: {count: 10000}}"));
}

// A hundred plants of a thousand limbs.
std::shared_ptr<World> infested_orchard(const std::string& habits, int insects, int threads) {
    const std::string scene = fmt::format(R"(
species: {{s: {{limbs: {{stem: {{attributes: {{sap: 1000}}}}}}, start: {{kind: stem, count: 10, repeat: 100}}}}}}
insects: {{aphid: {{{}, release: {{count: {}, groups: {}}}}}}}
plants: {{species: s, count: 100}})",
                                          habits, insects, habits.starts_with("colony") ? 1000 : insects);
    return std::make_shared<World>(
        Scene::parse(scene, builtin_registry(), {.threads = threads}).create_world());
}

void compare_insects(benchmarks::Table& table) {
    const std::string feeding = "eats: {sap: sap, rate: 0.001, when: chance(0.5)}";
    const std::string life = feeding +
                             ", step: 0.25, stages: {nymph: {lasts: 2}, "
                             "adult: {fecundity: 0.02, mortality: 0.002 * insect.stage_age}}";
    const auto work_of = [](const std::shared_ptr<World>& world) -> Work {
        return [world] { world->tick(); };
    };
    for (const auto& [name, habits] :
         {std::pair{"that walk and feed", feeding}, {"with a life cycle", life}}) {
        const auto alone = infested_orchard(habits, 100'000, 1);
        const auto shared = infested_orchard(habits, 100'000, 2);
        const auto [one, two] = in_turn(work_of(alone), work_of(shared));
        if (alone->hash() != shared->hash()) throw std::logic_error("two threads gave another result");
        table.at_least(
            fmt::format("A tick of 100,000 insects {}, on 100 plants: on one thread, and two", name), one,
            two, 1.6);
        compare(table, "The same on one thread: 100,000, and 10,000",
                work_of(infested_orchard(habits, 100'000, 1)), work_of(infested_orchard(habits, 10'000, 1)),
                12);
    }
    compare(table, "A tick of 1,000 colonies: of 100,000,000 insects, and 1,000,000",
            work_of(infested_orchard("colony: true, " + life, 100'000'000, 1)),
            work_of(infested_orchard("colony: true, " + life, 1'000'000, 1)), 2);
}

// In each tick, `u` changes on the limbs where the condition holds.
Work adding_up(const std::string& changing, const std::string& rule) {
    const std::string scene = fmt::format(R"(
species:
  s:
    plant: {{total: 0}}
    limbs: {{stem: {{attributes: {{u: 'uniform(0, 1)', load: 0, lot: 'uniform(0, 1)'}}}}}}
    start: {{kind: stem, sprout: {{kind: stem, count: 10000, repeat: 10}}}}
    rules: [{{when: {}, set: {{u: u + lot}}}}, {}])",
                                          changing, rule);
    World world = Scene::parse(scene, builtin_registry(), {.threads = 1}).create_world();
    world.run_to(3);
    return ticking(std::move(world));
}

void compare_totals(benchmarks::Table& table, const std::string& name, const std::string& changing) {
    compare(table, name, adding_up(changing, "{for: plant, set: {total: sum(limbs.u)}}"),
            adding_up(changing, "{type: gather, set: {load: u + sum(children.load)}}"), 1);
}

// Every limb's rank is drawn anew in each tick.
Work taking(int limbs) {
    return ticking(plant(fmt::format("{{kind: stem, count: {} / 100, repeat: 100}}", limbs),
                         "{take: {count: 1000, highest: 'uniform(0, 1)'}, set: {u: u + 1}}"));
}

// A thousand trees grow for 12 hours, and then rest under rules that wait for frost and for a sum of warmth.
void compare_weather(benchmarks::Table& table) {
    constexpr Tick hours_of_growth = 12;
    constexpr Tick hours_in_year = 8760;
    const Calendar calendar(Calendar::parse("2023-01-01"), Calendar::Unit::hour);
    const auto folder = std::filesystem::temp_directory_path() / fmt::format("meristem-weather-{}", getpid());
    std::filesystem::create_directory(folder);
    std::ofstream weather(folder / "weather.csv");
    weather << "date,heat\n";
    for (int hour = 0; hour <= hours_of_growth + hours_in_year; ++hour)
        weather << fmt::format("{},{:.1f}\n", calendar.text_at(hour, true),
                               10 - 9 * std::cos(hour / 1394.0) - 4 * std::cos(hour / 3.82));
    weather.close();
    const std::string text = R"(
calendar: {start: 2023-01-01, unit: hour}
ticks: 8772
conditions: {heat: {file: weather.csv}, degree_days: {sum: 'max(heat - 8, 0) / 24'}}
species:
  s:
    start: {kind: stem}
    rules:
      - {when: level < 10 and children == 0, sprout: {kind: stem, count: 2, roll: 90 + 180 * index, turn: 20}}
      - {when: heat < -10, remove: branch}
      - {when: degree_days > 3000, set: {leaves: 3}}
plants: {species: s, count: 1000})";
    std::array<std::vector<double>, 3> seconds;
    for (int round = 0; round < rounds; ++round) {
        std::optional<World> world;
        seconds[0].push_back(benchmarks::seconds_for([&] {
            world = Scene::parse(text, builtin_registry(), {.threads = 1}, (folder / "scene.yaml").string())
                        .create_world();
        }));
        seconds[1].push_back(benchmarks::seconds_for([&] { world->run_to(hours_of_growth); }));
        seconds[2].push_back(
            benchmarks::seconds_for([&] { world->run_to(hours_of_growth + hours_in_year); }));
    }
    std::filesystem::remove_all(folder);
    table.at_most("A year of hourly weather on 1,023,000 limbs at rest, and their growth",
                  benchmarks::median(seconds[2]), benchmarks::median(seconds[1]), 0.01);
    table.note(fmt::format("Reading that weather and planting took {:.3g} ms",
                           1000 * benchmarks::median(seconds[0])));
}

}  // namespace

int main() try {
    benchmarks::Table table;
    compare_logistic(table, "A tick of logistic growth on 100,000 limbs: continuous, and if-then",
                     "logistic(1, 2)");
    compare_logistic(table, "The same, with the rate spelt out", "length * (1 - length / 2)");
    compare(table, "A tick of diffusion: 1,000,000 limbs, and 100,000", diffusing(10'000), diffusing(1000),
            12);
    compare(table, "Five cuts of 98 limbs, with a tick each: from 1,000,000 limbs, and 10,000",
            cutting(10'000), cutting(100), 2);
    compare(table, "A tick of 10,000 insects that walk and feed: on 1,000,000 limbs, and 100,000",
            infested(10'000), infested(1000), 2);
    compare_insects(table);
    compare_totals(table, "A tick in which 100,000 limbs change: with a whole-plant sum, and a gather",
                   "true");
    compare_totals(table, "The same when one limb in a hundred changes", "lot < 0.01");
    compare(table, "A tick that takes the highest 1,000: of 1,000,000 limbs, and 100,000", taking(1'000'000),
            taking(100'000), 12);
    compare_weather(table);
    return table.finish();
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}

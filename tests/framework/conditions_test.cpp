#include "support/process.h"
#include "support/worlds.h"

namespace meristem::test {
namespace {

const std::string weather = "time,warmth\n0,10\n4,18\n6,0\n";

World grow(const std::string& condition, const std::string& rule, const SceneOptions& options,
           const std::string& csv = weather) {
    const TemporaryFolder folder;
    folder.write("weather.csv", csv);
    return grow_shipped(
        folder.write("scene.yaml", "conditions: {warmth: " + condition +
                                       "}\nspecies: {s: {start: {kind: stem}, rules: [" + rule + "]}}"),
        options);
}

TEST_CASE("a condition follows an expression or a table") {
    const auto at = [](const std::string& condition, Tick tick, const std::string& csv = weather) {
        return total_length(grow(condition, "{set: {length: warmth}}", {.ticks = tick}, csv));
    };
    CHECK(at("12 + 4 * sin(30 * time)", 3) == Near{16});
    CHECK(at("{file: weather.csv}", 3) == Near{16});
    CHECK(at("{file: weather.csv}", 50) == Near{0});
    CHECK(at("{file: weather.csv, interpolate: false}", 3) == Near{10});
    CHECK(at("{file: weather.csv, repeat: 8}", 15) == Near{5});
    CHECK(at("{file: weather.csv, time: day, column: 'max, C'}", 1,
             "\xEF\xBB\xBF"
             "day,note,\"max, C\"\r\n0,\"wet\nand cold\",2\r\n2,,4\r\n") == Near{3});
}

TEST_CASE("a rule sleeps through the wrong season, and wakes for the right one") {
    const std::string rule = "{name: grow, when: warmth > 17, set: {length: length + 1}}";
    const World world = grow("{file: weather.csv, repeat: 100}", rule, {.ticks = 250});
    CHECK(fired(world, "grow") == 3);
    CHECK(world.last_tick().visited == 0);
}

TEST_CASE("a continuous rule integrates a table, at any dt") {
    for (const double dt : {0.3, 6.0}) {
        const World world =
            grow("{file: weather.csv}", "{type: continuous, rate: {length: warmth}}", {.dt = dt, .until = 6});
        CHECK(total_length(world) == Near{1 + 4 * 14 + 2 * 9, 1e-6});
    }
}

TEST_CASE("a faulty table is refused, with its line") {
    const auto error = [](const std::string& csv) {
        return error_of([&] { grow("{file: weather.csv}", "", {}, csv); });
    };
    CHECK(error("time,warmth\n0,1\n1,mild\n") == Mentions{"weather.csv:3"});
    CHECK(error("time,warmth\n1,1\n1,2\n") == Mentions{"times must rise"});
    CHECK(error("time,wamrth\n0,1\n") == Mentions{"unknown column 'warmth'; did you mean 'wamrth'?"});
    CHECK(error("time\n0\n1\n") == Mentions{"weather.csv:1:1: 'time' is the only column"});
    CHECK(error("time,warmth\n") == Mentions{"weather.csv:1:1: there are no rows"});
    CHECK(error("") == Mentions{"weather.csv:1:1: the file is empty"});
    CHECK(error_of([] { grow("{file: absent.csv}", "", {}); }) == Mentions{"there is no file"});
    CHECK(error_of([] { grow("warmth + 1", "{set: {length: warmth}}", {}); }) ==
          Mentions{"'warmth' depends on itself"});
}

const std::string measured_scene = R"(
species:
  a: {start: {kind: stem, repeat: 2}, rules: [{set: {length: length + level}}]}
  "=b, c": {start: {kind: leaf, length: 5}}
insects: {mite: {strategy: still, upkeep: 0.5, release: {count: 3, plant: 0}}}
plants: [{species: a, count: 2}, {species: "=b, c"}]
measures:
  wood: {sum: length, for: stem}
  long: {count: length > 2, by: species}
  top: {max: y, by: plant}
  energy: {mean: insect.energy, insects: mite}
)";

TEST_CASE("a series has a row for each tick, and a column for each measure and group") {
    const TemporaryFolder folder;
    const Outcome outcome = meristem_command({"run", folder.write("scene.yaml", measured_scene), "--ticks",
                                              "2", "--series", folder.path("series.csv")});
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(folder.read("series.csv") ==
          "tick,time,wood,long.a,\"long.=b, c\",top.0,top.1,top.2,energy\n"
          "0,0,4,0,1,2,2,5,1\n"
          "1,1,10,2,1,5,5,5,0.5\n"
          "2,2,16,4,1,8,8,5,\n");
    CHECK(meristem_command({"run", "davison", "--series", folder.path("none.csv")}).err ==
          Mentions{"measures"});
}

TEST_CASE("faulty measures are refused") {
    const auto error = [](const std::string& measure) {
        return error_of([&] {
            std::ignore = plant_yaml("{species: {s: {start: {kind: stem}}}, measures: {m: " + measure + "}}");
        });
    };
    CHECK(error("{sum: lenght}") == Mentions{"did you mean 'length'"});
    CHECK(error("{sum: length, max: y}") == Mentions{"a measure has one of"});
    CHECK(error("{count: true, by: kind}") == Mentions{"grouping"});
    CHECK(error("{count: true, insects: mite}") == Mentions{"unknown insect 'mite'"});
}

}  // namespace
}  // namespace meristem::test

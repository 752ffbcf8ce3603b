// Rules that pass something from limb to limb: fronts, signals and sweeps.

#include <meristem/rules/hormone_front.h>
#include <meristem/rules/signal.h>
#include <meristem/rules/sweep.h>

#include "support/worlds.h"

namespace meristem::test {
namespace {

using Values = std::vector<double>;

// In order of birth: the root, the middle, the straight tip, and a lateral.
const std::string fork =
    "{kind: cell, length: 2, sprout: {kind: cell, sprout: [{kind: cell, length: 4}, {kind: cell, length: "
    "0.5}]}}";

TEST_CASE("a front travels at its speed through limbs and forks, either way, for any dt") {
    for (const double dt : {0.01, 5.0}) {
        const auto at = [&](const std::string& keys, double time) {
            return grow_yaml(cell_scene(fork, "[{type: front, state: u, reach: v, speed: 2, " + keys + "}]"),
                             {.dt = dt, .until = time});
        };
        const World up = at("towards: tips, source: level == 1 and time >= 1", 3);
        CHECK(values(up, "u") == Values{2, 2, 1, 2});
        CHECK(values(up, "v")[2] == Near{1});
        const World down = at("towards: base, source: lateral", 1);
        CHECK(values(down, "u") == Values{1, 2, 0, 2});
        CHECK(values(down, "v")[0] == Near{0.5});
    }
}

TEST_CASE("a front has to catch up with a growing limb's tip") {
    const std::string rules = R"([{type: front, state: u, reach: v, speed: 3, towards: tips, source: true},
        {type: continuous, when: u < 2, rate: {length: 1}}])";
    CHECK(total_length(grow_yaml(cell_scene("{kind: cell, length: 4}", rules), {.dt = 7, .ticks = 1})) ==
          Near{6});
}

TEST_CASE("splitting a limb leaves one front, where it was") {
    for (const char* moment : {"1.5", "2.5"}) {
        const std::string rules =
            R"([{type: front, state: u, reach: v, speed: 1, towards: tips, source: level == 1},
            {type: continuous, events: [{when: length > 3 and time >= )" +
            std::string(moment) + ", split: 0.5}]}]";
        const World world = grow_yaml(cell_scene("{kind: cell, length: 4}", rules), {.until = 3});
        CHECK(values(world, "u") == Values{2, 1});
        CHECK(values(world, "v")[1] == Near{1});
    }
    CHECK(error_of([] {
              std::ignore = grow_yaml(cell_scene(
                  fork, "[{type: front, state: u, reach: v, speed: -1, towards: tips, source: true}]"));
          }) == Mentions{"must not be negative"});
}

TEST_CASE("a signal on its way is not cancelled by the next") {
    const std::string rules =
        "[{type: signal, attribute: u, towards: tips, delay: 3}, {when: level == 1, set: {u: tick}}]";
    World world = grow_yaml(cell_scene("{kind: cell, repeat: 3}", rules), {.ticks = 4});
    CHECK(values(world, "u") == Values{4, 1, 0});
    world.run_to(7);
    CHECK(values(world, "u") == Values{7, 4, 1});
}

Values arrivals(const std::string& keys, const std::string& source, double dt = 1) {
    const std::string rules = "[{type: signal, attribute: u, " + keys + "}, {when: tick == 1 and " + source +
                              ", set: {u: 1}}, {when: u and not v, set: {v: tick}}]";
    World world = grow_yaml(cell_scene(fork, rules), {.dt = dt, .ticks = 50});
    CHECK(world.last_tick().visited == 0);
    return values(world, "v");
}

TEST_CASE("a signal takes each limb's delay, in either direction") {
    CHECK(arrivals("towards: tips", "level == 1") == Values{1, 2, 3, 3});
    CHECK(arrivals("towards: tips, delay: 2 * length", "level == 1") == Values{1, 3, 11, 4});
    CHECK(arrivals("towards: tips, delay: 0.3", "level == 1", 0.1) == Values{1, 4, 7, 7});
    CHECK(arrivals("towards: tips, laterals: false", "level == 2") == Values{0, 1, 2, 0});
    CHECK(arrivals("towards: base, delay: 5", "lateral") == Values{11, 6, 0, 1});
    CHECK(arrivals("towards: base, laterals: false", "lateral") == Values{0, 0, 0, 1});
}

TEST_CASE("a higher value is a new signal, and only a pulse misses limbs born too late") {
    const auto reached = [](const std::string& pulse) {
        const std::string rules =
            "[{type: signal, attribute: u, towards: tips, delay: 2, pulse: " + pulse +
            "}, {when: tick == 5, sprout: {kind: cell}}, {when: tick == 9 and level == 1, set: {u: 2}}]";
        World world = grow_yaml(cell_scene("{kind: cell, u: 1}", rules), {.ticks = 8});
        const double first = values(world, "u")[1];
        world.run_to(11);
        return Values{first, values(world, "u")[1]};
    };
    CHECK(reached("false") == Values{1, 2});
    CHECK(reached("true") == Values{0, 2});
}

TEST_CASE("sweeps cross the whole plant in one pass, newborn limbs included") {
    const std::string rules = R"([{when: lateral and length < 1, sprout: {kind: cell, length: 3}},
        {type: gather, set: {u: length + sum(children.u)}},
        {type: distribute, set: {v: 'if(has_parent, parent.v * u / (parent.u - parent.length), 15)'}}])";
    const World world = grow_yaml(cell_scene(fork, rules), {.ticks = 1});
    CHECK(values(world, "u") == Values{10.5, 8.5, 4, 3.5, 3});
    CHECK(values(world, "v") == Values{15, 15, 8, 7, 7});
}

TEST_CASE("a sweep revisits only the path that a change affects, and has no limit of depth") {
    World world = grow_yaml(cell_scene("{kind: cell, sprout: {kind: cell, count: 100, repeat: 50}}",
                                       "[{type: gather, set: {u: length + sum(children.u)}}]"),
                            {.ticks = 3});
    CHECK(world.last_tick().visited == 0);
    first_plant(world).edit(limbs(world).back()->id()).set_length(2);
    world.tick();
    CHECK(world.last_tick().visited == 51);
    CHECK(values(world, "u")[0] == 5002);
    CHECK(values(grow_yaml(cell_scene("{kind: cell, repeat: 300000}",
                                      "[{type: distribute, set: {u: parent.u + 1}}]"),
                           {.ticks = 1}),
                 "u")
              .back() == 300'000);
}

class Pipes final : public Gather {
public:
    Pipes()
        : Gather(SweepSettings{
              .set = {{"u", "max(1, sum(children.u))"}, {"radius", "sqrt(max(1, sum(children.u)))"}}}) {}
};

TEST_CASE("C++ gives the same rules their settings") {
    Species species = Scene::parse(cell_scene(fork, "[]"), builtin_registry()).species("test");
    World piped;
    piped.add_plant(Species(species).add_rule("pipes", std::make_shared<Pipes>()));
    piped.tick();
    CHECK(values(piped, "radius") == Values{std::sqrt(2), std::sqrt(2), 1, 1});

    species.add_rule("front", std::make_shared<HormoneFront>(
                                  HormoneFrontSettings{.state = "u", .reach = "v", .source = "level == 2"}));
    species.add_rule("signal",
                     std::make_shared<Signal>(SignalSettings{.attribute = "u", .towards = Towards::base}));
    World world;
    world.add_plant(species);
    world.tick();
    CHECK(values(world, "u") == Values{2, 2, 1, 1});
}

}  // namespace
}  // namespace meristem::test

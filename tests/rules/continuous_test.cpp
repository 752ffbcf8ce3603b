#include <meristem/rules/continuous.h>

#include "support/worlds.h"

#include <numbers>

namespace meristem::test {
namespace {

using Values = std::vector<double>;

std::string continuous(const std::string& start, const std::string& keys) {
    return cell_scene(start, "[{name: flow, type: continuous, for: cell, " + keys + "}]");
}

// Checks the first limb's u at several step sizes, one of which does not divide the time.
void check_u(const std::string& start, const std::string& keys, double time, Near expected) {
    CAPTURE(keys);
    for (const double dt : {0.01, 0.7, 100.0}) {
        CAPTURE(dt);
        const World world = grow_yaml(continuous(start, keys), {.dt = dt, .until = time});
        CHECK(world.time() == time);
        CHECK(values(world, "u", "cell").at(0) == expected);
    }
}

std::string failure(const std::string& keys) {
    return error_of([&] { std::ignore = grow_yaml(continuous("{kind: cell, u: 1}", keys), {.ticks = 5}); });
}

TEST_CASE("the named laws give their closed forms to rounding") {
    check_u("{kind: cell, u: 0.01}", "rate: {u: logistic(3, 1)}", 1,
            {0.01 / (0.01 + 0.99 * std::exp(-3)), 1e-13});
    check_u("{kind: cell, u: 0.01}", "rate: {u: logistic(3, 1)}", 1, {0.168665, 1e-6});
    check_u("{kind: cell, u: 0.01}", "rate: {u: logistic(3, 1)}", 1.531707, {0.5, 1e-6});
    check_u("{kind: cell}", "rate: {u: logistic(3, 1)}", 500, {0, 0});
    check_u("{kind: cell}", "rate: {u: cubic(1, 1)}", 0.25, {0.15625, 1e-14});
    check_u("{kind: cell, u: 2}", "rate: {u: cubic(3, 2, 1)}", 2, {3.5, 1e-13});
    check_u("{kind: cell, u: 2}", "rate: {u: exponential(-0.5)}", 3, {2 * std::exp(-1.5), 1e-13});
    check_u("{kind: cell, u: 2}", "rate: {u: linear(0.5)}", 3, {3.5, 1e-12});
    check_u("{kind: cell, u: 0.01}", "rate: {u: 3 * u - 3 * u ^ 2}", 1,
            {0.01 / (0.01 + 0.99 * std::exp(-3)), 1e-13});
    check_u("{kind: cell}", "rate: {u: (5 - u) / 2}", 3, {5 - 5 * std::exp(-1.5), 1e-13});
}

TEST_CASE("a cubic law has the rate 1.125 a quarter of the way, and none at its ends") {
    const std::string keys = "rate: {u: 1e-9 * v + cubic(1, 1), v: sin(time)}";
    const auto slope = [&](double time) {
        const auto u = [&](double at) {
            return values(grow_yaml(continuous("{kind: cell}", keys), {.until = at}), "u").at(0);
        };
        return (u(time + 1e-4) - u(time)) / 1e-4;
    };
    CHECK(slope(0.25 - 5e-5) == Near{1.125, 1e-4});
    CHECK(slope(0) == Near{0, 1e-3});
    CHECK(slope(1) == Near{0, 1e-5});
}

TEST_CASE("other rates are integrated, and followed values are explicit") {
    check_u("{kind: cell, u: 1}", "rate: {u: v, v: -u}", 10, {std::cos(10), 1e-8});
    check_u("{kind: cell, u: 1}", "rate: {u: sqrt(u)}", 4, {9, 1e-8});
    check_u("{kind: cell, u: 0.1}", "rate: {u: -u * log(u)}", 2, {std::pow(0.1, std::exp(-2)), 1e-8});
    check_u("{kind: cell}", "rate: {u: age ^ 2}", 3, {9, 1e-8});
    check_u("{kind: cell}", "rate: {u: floor(time)}", 3.5, {4.5, 1e-7});
    check_u("{kind: cell}", "rate: {u: v}, follow: {v: 2 * time}", 3, {9, 1e-8});
    check_u("{kind: cell}", "follow: {u: v + 1, v: length ^ 2}, rate: {length: 1}", 3, {17, 1e-11});
    CHECK(values(plant_yaml(continuous("{kind: cell}", "follow: {u: 4 + age}")), "u") == Values{4});
}

TEST_CASE("conditions within rates switch at the exact moment, however brief") {
    check_u("{kind: cell}", "rate: {u: 'if(u < 2, 3, 0)'}", 5, {2, 1e-10});
    check_u("{kind: cell}", "when: time > 1.23 and time < 1.24, rate: {u: 100}", 5, {1, 1e-8});
    check_u("{kind: cell}", "when: age < 2.5, follow: {u: age ^ 2}", 5, {6.25, 1e-9});
    CHECK(
        values(grow_yaml(cell_scene("{kind: cell}",
                                    "[{type: continuous, rate: {u: 1}}, {type: continuous, rate: {u: -u}}]"),
                         {.ticks = 2}),
               "u")
            .at(0) == Near{1 - std::exp(-2)});
}

TEST_CASE("a long step does not jump over a rate's brief pulses") {
    check_u("{kind: cell}", "rate: {u: 'max(0, sin(360 * time))'}", 30, {30 / std::numbers::pi, 1e-6});
    check_u("{kind: cell}", "rate: {u: 'max(0, 1 - abs(time - 2.15) / 0.1)'}", 5, {0.1, 1e-7});
    check_u("{kind: cell}", "rate: {u: exp(-((time - 3.33) / 0.01) ^ 2)}", 5,
            {0.01 * std::sqrt(std::numbers::pi), 1e-7});
}

TEST_CASE("an equality on the clock happens once, and not where a strict guard excludes it") {
    check_u("{kind: cell}", "events: [{when: age % 1 == 0 and age > 0, set: {u: u + 1}}]", 5, {5});
    for (const double dt : {0.07, 1.0, 5.0}) {
        CHECK(grow_yaml(continuous("{kind: cell}", "events: [{when: time == 1, sprout: {kind: cell}}]"),
                        {.dt = dt, .until = 5})
                  .limb_count() == 2);
    }
}

TEST_CASE("an angle can grow, and swings what the limb bears") {
    const World world =
        grow_yaml(continuous("{kind: cell, sprout: {kind: stem}}", "rate: {turn: 30}"), {.ticks = 3});
    CHECK(limbs(world)[1]->tip() == NearPoint{{-2, 0, 0}});
}

TEST_CASE("events are located within the tick, however they are worded") {
    const auto at = [](const std::string& when) {
        return "rate: {length: exponential(1)}, events: [{when: '" + when + "', set: {u: u + time, v: 1}}]";
    };
    check_u("{kind: cell}", at("v == 0 and length >= 2"), 3, {std::numbers::ln2});
    check_u("{kind: cell}", at("length == 2"), 3, {std::numbers::ln2});
    check_u("{kind: cell}", at("not v and age > 1.111 and age < 1.112"), 3, {1.111});
    check_u("{kind: cell}", at("not v and sin(100 * time) > 0.999999"), 3,
            {std::asin(0.999999) * 1.8 / std::numbers::pi});
    check_u("{kind: cell}", at("age % 0.8 == 0"), 3, {0.8 + 1.6 + 2.4});
    check_u("{kind: cell}", at("not v and time >= 3"), 3, {3});
    check_u("{kind: cell, length: 0}",
            "rate: {v: sqrt(1 + v)}, events: [{when: v >= 3, set: {u: time, v: 0}}]", 3, {2, 1e-8});
}

TEST_CASE("a limb born within a tick grows for the rest of it, through many generations") {
    const std::string keys = "rate: {length: exponential(log(2))}, events: [{when: length >= 2, split: 0.5}]";
    for (const double dt : {0.01, 1.0, 10.5}) {
        const World world = grow_yaml(continuous("{kind: cell}", keys), {.dt = dt, .until = 10.5});
        CHECK(world.limb_count() == 1024);
        CHECK(total_length(world) == Near{std::pow(2, 10.5), 1e-6});
        CHECK(limbs(world).back()->age() == Near{0.5});
    }
}

TEST_CASE(
    "of events due at one instant, a limb takes the first listed, and all limbs read the state before") {
    const std::string keys =
        "events: [{when: age >= 1 and v == 0, set: {v: 1, u: parent.u}}, {when: time >= 1 and v == 0, set: "
        "{v: 2}}]";
    const World world =
        grow_yaml(continuous("{kind: cell, repeat: 3, u: index + 1}", keys), {.dt = 5, .ticks = 1});
    CHECK(values(world, "v") == Values{1, 1, 1});
    CHECK(values(world, "u") == Values{0, 1, 2});
}

TEST_CASE("equations that read neighbours are solved together") {
    check_u("{kind: cell, repeat: 2, u: index}", "rate: {u: parent.u + next.u - u}", 1,
            {(1 - std::exp(-2)) / 2, 1e-9});
    check_u("{kind: cell, sprout: {kind: cell, count: 3, v: index + 1}}",
            "rate: {length: v, u: max(children.length)}", 2, {2 + 3 * 2, 1e-8});
    check_u("{kind: cell, sprout: {kind: cell, v: 1}}",
            "rate: {length: v}, events: [{when: next.length >= 2.5 and u == 0, set: {u: time}}]", 2, {1.5});
}

TEST_CASE("an event sees its relatives as they are then, and changes their rates from then on") {
    const std::string rules = R"(
      - {type: continuous, for: stem, rate: {length: 1 + children}}
      - {type: continuous, for: cell, events: [{when: age >= 1.5 and has_parent, set: {u: parent.length}, remove: children}]}
      - {type: continuous, for: bud, events: [{when: age >= 2.5, remove: limb}]})";
    for (const double dt : {0.1, 4.0}) {
        const std::string scene = cell_scene("{kind: stem, sprout: [{kind: bud}, {kind: cell}]}", rules);
        const World world = grow_yaml(std::string(scene).replace(scene.find("has_parent"), 10, "u == 0"),
                                      {.dt = dt, .until = 4});
        CHECK(values(world, "u", "cell").at(0) == Near{1 + 3 * 1.5});
        CHECK(limbs(world)[0]->length() == Near{1 + 3 * 2.5 + 2 * 1.5});
    }
}

TEST_CASE("a thousand events in one tick cost their own limbs, not a thousand steps of all") {
    const std::string keys = "rate: {u: sqrt(1 + u)}, events: [{when: age >= v and v > 0, set: {v: 0}}]";
    const World world =
        grow_yaml(continuous("{kind: cell, repeat: 1000, v: (index + 1) / 1001}", keys), {.ticks = 1});
    CHECK(values(world, "v") == Values(1000, 0));
    CHECK(world.last_tick().visited <= 3000);
}

TEST_CASE("a limb that has finished growing sleeps, and an alarm wakes it for a later event") {
    for (const std::string rate :
         {"logistic(3, 2)", "cubic(1, 4)", "'if(length < 2, 1, 0)'", "(2 - length) * sqrt(length)"}) {
        CAPTURE(rate);
        World world = grow_yaml(
            continuous("{kind: cell}", "rate: {length: " + rate +
                                           "}, events: [{when: age >= 90.5 and u == 0, set: {u: time}}]"),
            {.ticks = 40});
        CHECK(total_length(world) == Near{2});
        std::size_t visited = 0;
        while (world.ticks() < 90) {
            world.tick();
            visited += world.last_tick().visited;
        }
        CHECK(visited == 0);
        world.tick();
        CHECK(values(world, "u").at(0) == Near{90.5});
    }
}

TEST_CASE("random events come at their rate, and at the same moments for any dt") {
    constexpr double limb_count = 2000;
    const auto first_times = [](const std::string& rate, double dt) {
        const std::string keys =
            "events: [{when: v == 0, rate: " + rate + ", set: {u: time, v: uniform(1, 2)}}]";
        return grow_yaml(continuous("{kind: cell, count: 2000}", keys), {.dt = dt, .until = 2});
    };
    const auto share_waiting = [](const World& world) {
        return static_cast<double>(std::ranges::count(values(world, "v"), 0.0)) / limb_count;
    };
    const World coarse = first_times("0.5", 2);
    const World fine = first_times("0.5", 0.05);
    const double deviation = std::sqrt(0.25 / limb_count);
    CHECK(share_waiting(coarse) == Near{std::exp(-1), 4 * deviation});
    CHECK(share_waiting(first_times("age", 2)) == Near{std::exp(-2), 4 * deviation});
    CHECK(values(coarse, "v") == values(fine, "v"));
    CHECK(std::ranges::equal(values(coarse, "u"), values(fine, "u"),
                             [](double a, double b) { return a == Near{b}; }));

    const World repeated = grow_yaml(continuous("{kind: cell}", "events: [{rate: 50, set: {u: u + 1}}]"),
                                     {.dt = 40, .until = 100});
    CHECK(values(repeated, "u").at(0) == Near{5000, 4 * std::sqrt(5000)});
}

TEST_CASE("continuous and if-then rules mix in one species") {
    const std::string rules = R"(
      - {when: tick == 2 and level == 1, sprout: {kind: cell}}
      - {type: continuous, rate: {u: 1}, follow: {v: age + 10}}
      - {when: u >= 3, set: {u: 0}})";
    World world = grow_yaml(cell_scene("{kind: cell}", rules), {.ticks = 2});
    CHECK(values(world, "u") == Values{2, 0});
    CHECK(values(world, "v") == Values{12, 10});
    world.run_to(4);
    CHECK(values(world, "u") == Values{1, 2});
}

TEST_CASE("a run can stop within a tick and go on from there") {
    World world = plant_yaml(
        cell_scene("{kind: cell}", "[{type: continuous, rate: {u: 1}}, {when: age == 6, set: {v: u}}]"),
        {.dt = 2});
    for (const double time : {0.5, 0.75, 3.0, 11.0}) {
        world.run_until(time);
        CHECK(world.time() == time);
        CHECK(values(world, "u").at(0) == Near{time});
    }
    CHECK(values(world, "v").at(0) == Near{6});
}

TEST_CASE("what cannot be solved is an error that names the rule") {
    CHECK(failure("events: [{when: age >= 1.5, set: {u: u + 1}}]") ==
          Mentions{"rule 'flow' in tick 2: an endless cascade of events at time 1.5"});
    CHECK(failure("events: [{when: u > 0, set: {u: 0}, sprout: {kind: cell, u: 1, count: 2}}]") ==
          Mentions{"rule 'flow' in tick 0: an endless cascade"});
    CHECK(failure(
              "rate: {v: parent.v + 1}, events: [{when: u > 0, set: {u: 0}, sprout: {kind: cell, u: 1}}]") ==
          Mentions{"endless cascade"});
    CHECK(failure("rate: {v: 1}, events: [{when: v >= u, set: {v: 0, u: u / 2}}]") ==
          Mentions{"endless cascade of events at time 2"});
    CHECK(failure("rate: {u: 'if(u < 2, 1, -1)'}") ==
          Mentions{"switches back and forth endlessly at time 1"});
    CHECK(failure("rate: {length: -0.4}") == Mentions{"rule 'flow' in tick 3: length must not be negative"});
    CHECK(failure("rate: {u: u ^ 2 / 1.5}") == Mentions{"in tick 2: u must be a finite number"});
    CHECK(failure("rate: {u: u ^ 3}") == Mentions{"the rate of u is not finite, or changes too fast"});
    CHECK(failure("rate: {u: sqrt(1.5 - age)}") == Mentions{"in tick 2: the rate of u is not finite"});
    CHECK(failure("events: [{when: sqrt(2.5 - age) > 9, remove: limb}]") ==
          Mentions{"in tick 3: an event's condition meets a NaN"});

    CHECK(failure("follow: {u: u + 1}") == Mentions{"scene:5:13: 'u' follows a formula that depends on it"});
    CHECK(failure("follow: {u: age}, rate: {u: 1}") == Mentions{"can have no other"});
    CHECK(failure("follow: {u: logistic(1, 2)}") == Mentions{"a growth law is a rate"});
    CHECK(failure("rate: {lenght: 1}") == Mentions{"scene:5:62: kind 'cell' has no attribute 'lenght'"});
    CHECK(failure("rate: {u: world.limbs}") == Mentions{"only if-then rules"});
    CHECK(failure("events: [{set: {u: 2}}]") == Mentions{"needs 'when', 'rate' or both"});
    CHECK(failure("when: u > 0") == Mentions{"does nothing"});
}

class Gompertz final : public Continuous {
public:
    explicit Gompertz(double limit)
        : Continuous({.rate = {{"length", Formula(
                                              [limit](std::span<const double> x) {
                                                  return x[0] * x[1] * std::log(limit / x[1]);
                                              },
                                              {"speed", "length"})}},
                      .events = {{.when = "length >= 2 and children == 0", .action = bud}}}) {}

private:
    static void bud(Limb& limb, Context& context) {
        context.sprout(limb, {.kind = "bud", .radius = limb.age()});
    }
};

TEST_CASE("a C++ subclass states rates and events, with functions of its own") {
    for (const double dt : {0.05, 3.0}) {
        World world({.dt = dt});
        world.add_plant(
            bare_stem().set_parameter("speed", 1).add_rule("grow", std::make_shared<Gompertz>(4), {"stem"}));
        world.run_until(3);
        CHECK(limbs(world).at(0)->length() == Near{4 * std::pow(0.25, std::exp(-3)), 1e-8});
        CHECK(limbs(world).at(1)->radius() == Near{std::numbers::ln2, 1e-8});
        CHECK(limbs(world).at(1)->age() == Near{3 - std::numbers::ln2, 1e-8});
    }
}

}  // namespace
}  // namespace meristem::test

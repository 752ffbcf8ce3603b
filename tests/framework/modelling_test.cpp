// Calendars, sums, functions, whole plants, rankings and room, as a program uses them.

#include <meristem/framework/plant_table.h>
#include <meristem/rules/pruning.h>
#include <meristem/rules/room.h>
#include <meristem/rules/whole_plant.h>

#include "support/worlds.h"

namespace meristem::test {
namespace {

class GrowsByPool final : public RuleFor<Limb> {
public:
    [[nodiscard]] bool applies(const Limb& limb, const Context& /*context*/) const override {
        return limb.level() == 1;
    }
    void apply(Limb& limb, Context& context) const override {
        limb.set_length(context.function("halved", {limb.plant().get("pool")}) +
                        context.condition("day_of_year"));
    }
};

TEST_CASE("a species in C++ has a calendar, sums, functions and variables of its own") {
    Species species = bare_stem();
    species.set_calendar(Calendar(Calendar::parse("2024-02-27")), Site{52, 5})
        .add_curve("heat", {{0, 8}, {4, 16}})
        .add_running_sum("degree_days", "heat(time) - 8")
        .add_function("halved(x)", "x / 2")
        .add_plant_variable("pool", 1)
        .add_rule("fill", std::make_shared<WholePlant>(WholePlantSettings{
                              {{"pool", "degree_days * count(limbs)"}}, "time > 2024-02-28"}))
        .add_rule("grow", std::make_shared<GrowsByPool>());
    World world;
    Plant& plant = world.add_plant(species);
    world.tick();
    CHECK(plant.get("pool") == 1);
    world.run_to(4);
    CHECK(plant.get("pool") == 16);
    CHECK(plant.age() == 4);
    CHECK(PlantSize(plant).height == 8 + 31 + 29 + 2);
    CHECK(error_of([&] { plant.set("poll", 1); }) == Mentions{"'pool'"});
    CHECK(error_of([&] { plant.set("pool", NAN); }) == Mentions{"finite"});
}

TEST_CASE("a rule class takes the thickest laterals") {
    Species species = bare_stem();
    const Formula thickest = Formula("lateral").taking({.count = 2, .highest = "radius"});
    species.add_rule("cut", std::make_shared<Prune>(PruneSettings{.when = thickest, .times = {1}}));
    World world;
    Plant& plant = world.add_plant(species);
    for (const double radius : {0.2, 0.4, 0.1, 0.3})
        plant.sprout(plant.root()->id(), {.kind = "stem", .radius = radius, .lateral = true});
    world.run_to(3);
    CHECK(values(world, "radius") == std::vector{0.05, 0.2, 0.1});
}

TEST_CASE("a program's world has room, and its limbs avoid those of other plants") {
    Species species = bare_stem();
    species.add_rule("avoid", std::make_shared<Avoid>(AvoidSettings{.when = "tick == 1"}));
    World world;
    world.add_system("room", std::make_unique<Room>());
    const Plant& first = world.add_plant(species);
    const Plant& second = world.add_plant(species, {0, -0.9, 0.01});
    world.tick();
    CHECK(first.root()->heading() == NearPoint{{0, 1, 0}});
    CHECK(second.root()->heading().z > 0.05);
}

std::size_t visits_at_rest(const std::string& rules) {
    World world = plant_yaml(R"(
calendar: 2024-01-01
site: {latitude: 52}
ticks: 400
conditions: {heat: 10 - 9 * cos(day_of_year), sum: {sum: 'max(heat - 8, 0)', reset: 01-01}}
functions: {curve: {points: [[0, 0], [2000, 1]]}}
species:
  s:
    plant: {pool: 0}
    start: {kind: stem, count: 100, repeat: 10, radius: 'uniform(0, 1)'}
    rules: [)" + rules + "]");
    world.run_to(3);
    std::size_t visits = 0;
    while (world.ticks() < 400) {
        world.tick();
        visits += world.last_tick().visited;
    }
    return visits;
}

TEST_CASE("rules that wait for a date, a sum, a total or a ranking sleep") {
    for (const char* rule : {"{when: sum > 5000 or curve(sum) > 0.99, remove: branch}",
                             "{when: day_length > 17 or month == 13 or time > 2026-01-01, remove: branch}",
                             "{for: plant, set: {pool: sum(limbs.radius) + count(limbs.age > 900)}}",
                             "{set: {leaf_size: sum(descendants.radius) + sum(children.radius ^ 2)}}",
                             "{take: {count: 5, highest: age}, set: {leaves: 2}}",
                             "{type: prune, times: 500, take: {count: 5, highest: radius * age}}"}) {
        CAPTURE(rule);
        CHECK(visits_at_rest(rule) == 0);
    }
    // Each limb is tried in the tick that crosses the threshold, and in the one that takes it back.
    CHECK(visits_at_rest("{set: {leaves: sum > 300}}") <= 4 * 1000);
}

TEST_CASE("a total and a ranking cost what has changed") {
    const std::string one_changes = "{when: level == 1 and radius > 0.96, set: {leaf_size: tick}}, ";
    for (const char* rule : {"{for: plant, set: {pool: sum(limbs.leaf_size)}}",
                             "{take: {count: 2, lowest: leaf_size}, set: {leaves: 2}}"}) {
        CAPTURE(rule);
        const std::size_t visits = visits_at_rest(one_changes + rule);
        CHECK(visits > 400);
        CHECK(visits < 400 * 30);
    }
}

}  // namespace
}  // namespace meristem::test

// Work that need not be done is not, and the results are those of doing it.

#include <meristem/framework/insect.h>
#include <meristem/rules/continuous.h>
#include <meristem/rules/sweep.h>

#include "support/worlds.h"

#include <fmt/format.h>

#include <atomic>
#include <numeric>
#include <set>

namespace meristem::test {
namespace {

World world_with_rule(const std::string& start, std::shared_ptr<const Rule> rule, double dt = 1) {
    Species species = Scene::parse(cell_scene(start, "[]"), builtin_registry()).all_species().front();
    species.add_rule("added", std::move(rule));
    World world({.dt = dt});
    world.add_plant(species);
    return world;
}

TEST_CASE("a costly term is worked out only for the limbs whose condition needs it") {
    struct Case {
        std::string text;
        int calls;
        double sum;
    };
    // For u from 0 to 599, and a function that gives u + 1.
    for (const auto& [text, calls, sum] : {Case{"if(u < 100, arg_1, 0)", 100, 5050},
                                           {"if(u >= 100, 0, arg_1)", 100, 5050},
                                           {"if(u < 100, if(u % 2 == 1, arg_1, 0), 0)", 50, 2550},
                                           {"arg_1 > 50 and u < 100", 100, 50},
                                           {"u >= 100 or arg_1 > 50", 100, 550},
                                           {"if(tick > 5, arg_1, 1)", 0, 600},
                                           {"if(u < 100, arg_1, 0) + arg_1", 600, 5050 + 180300}}) {
        CAPTURE(text);
        std::atomic<int> count = 0;
        const Formula counted([&count](std::span<const double> u) { return ++count, u[0] + 1; }, {"u"});
        const Formula value = Formula::combine(text, {counted});
        World world = world_with_rule("{kind: cell, count: 600, u: index}",
                                      std::make_shared<Distribute>(SweepSettings{{{"v", value}}}));
        world.tick();
        const std::vector<double> results = values(world, "v");
        CHECK(std::accumulate(results.begin(), results.end(), 0.0) == sum);
        CHECK(count == calls);
    }
}

TEST_CASE("a limb draws the same random numbers whether or not its neighbours draw theirs") {
    const auto drawn = [](const std::string& value) {
        const std::string rules = fmt::format("[{{set: {{v: '{}'}}}}]", value);
        return values(grow_yaml(cell_scene("{kind: cell, count: 700, u: index}", rules), {.ticks = 1}), "v");
    };
    CHECK(drawn("if(u % 3 == 0, normal(5, 1) + uniform(0, 1), 0)") ==
          drawn("(u % 3 == 0) * (normal(5, 1) + uniform(0, 1))"));
}

std::vector<double> sums_over_all_pairs(const World& world, double within) {
    std::vector<double> sums;
    for (const Limb* limb : limbs(world, "cell")) {
        double& sum = sums.emplace_back();
        for (const Limb* other : limbs(world, "cell")) {
            const Vec3 apart = other->tip() - limb->tip();
            if (other != limb && std::hypot(apart.x, apart.z) <= within) sum += 2 + apart.y;
        }
    }
    return sums;
}

TEST_CASE("neighbours follows each limb that comes, moves or goes, at the cost of those near it") {
    World world = plant_yaml(cell_scene(
        "{kind: cell, count: 400, roll: 'uniform(0, 360)', turn: 80, length: '20 * sqrt(uniform(0, 1))'}",
        "[{type: neighbours, for: cell, attribute: u, within: 3, sum: 2 + rise}]"));
    world.run_to(3);
    Plant& plant = first_plant(world);
    const auto some = [&](std::size_t number) { return limbs(world, "cell")[number]->id(); };
    const std::vector<std::function<void()>> edits{
        [&] { plant.edit(some(5)).scale_length(0.5); }, [&] { plant.remove_branch(some(50)); },
        [&] { plant.become(some(90), "stem"); }, [&] { plant.sprout(some(120), {.kind = "cell"}); },
        [&] { plant.edit(some(200)).set("u", -1); }};
    for (const auto& edit : edits) {
        edit();
        world.tick();
        CHECK(world.last_tick().visited < 80);
        const std::vector<double> expected = sums_over_all_pairs(world, 3);
        CHECK(std::ranges::equal(values(world, "u", "cell"), expected,
                                 [](double sum, double exact) { return sum == Near{exact}; }));
    }
}

TEST_CASE("a cut wakes the first dormant bud of a wide fork, also one that has fallen dormant again") {
    World world = plant_yaml(R"(
species:
  s:
    start: {kind: stem, sprout: [{kind: stem, count: 100}, {kind: bud, count: 3, dormant: 1}]}
    rules: [{type: wake-buds, for: stem}])");
    Plant& plant = first_plant(world);
    const auto dormant_after_cut = [&] {
        plant.cut(plant.root()->children()[0].id());
        world.tick();
        return values(world, "dormant", "bud");
    };
    CHECK(dormant_after_cut() == std::vector<double>{0, 1, 1});
    plant.remove_branch(limbs(world, "bud")[1]->id());
    CHECK(dormant_after_cut() == std::vector<double>{0, 0});
    plant.sprout(plant.root()->id(), {.kind = "bud", .attributes = {{"dormant", 1}}});
    CHECK(dormant_after_cut() == std::vector<double>{0, 0, 0});
    for (const Limb* bud : limbs(world, "bud")) plant.edit(bud->id()).set("dormant", 1);
    CHECK(dormant_after_cut() == std::vector<double>{0, 1, 1});
}

TEST_CASE("levels are right after events have removed limbs of a chain, and for an event that asks") {
    const std::string chain = "{kind: cell, repeat: 200, u: index + 1}";
    const std::string removal = "{when: u % 2 == 1 and age > u / 1000, remove: limb}";
    for (const char* asking : {"", ", {when: u % 2 == 0 and v == 0 and age > 0.5, set: {v: level}}"}) {
        const World world = grow_yaml(
            cell_scene(chain, fmt::format("[{{type: continuous, events: [{}{}]}}]", removal, asking)),
            {.ticks = 1});
        REQUIRE(world.limb_count() == 100);
        for (const Limb* limb : limbs(world)) {
            CHECK(limb->level() == limb->get("u") / 2);
            CHECK(limb->get("v") == (*asking != 0 ? limb->level() : 0));
        }
    }

    const auto remove = [](Limb& limb, Context& context) { context.remove_limb(limb); };
    const auto note_level = [](Limb& limb, Context& /*context*/) { limb.set("v", limb.level()); };
    World world = world_with_rule(
        chain, std::make_shared<Continuous>(ContinuousSettings{
                   .events = {{.when = "u % 2 == 1 and age > u / 1000", .action = remove},
                              {.when = "u % 2 == 0 and v == 0 and age > 0.5", .action = note_level}}}));
    world.tick();
    for (const Limb* limb : limbs(world)) CHECK(limb->get("v") == limb->get("u") / 2);
}

TEST_CASE("flights reach every living host within range, and no other plant") {
    for (const double range : {0.0, 1.0, 2.5, 1e9}) {
        CAPTURE(range);
        World world = plant_yaml(fmt::format(R"(
species: {{s: {{start: {{kind: stem}}}}}}
plants: {{species: s, count: 81, layout: grid, spacing: 1}}
insects: {{fly: {{flies: tick == 2, range: {}, release: {{count: 2000, plant: 40}}}}}})",
                                             range));
        world.remove_plant(PlantId{41});
        world.run_to(2);
        std::set<PlantId> expected;
        for (const Plant* plant : world.plants()) {
            const double apart = distance(plant->position(), world.plant(PlantId{40}).position());
            if (plant->size() > 0 && apart <= range && (apart > 0 || range == 0))
                expected.insert(plant->id());
        }
        std::set<PlantId> reached;
        for (const Insect* insect : world.insects()) reached.insert(insect->limb().id().plant);
        CHECK(reached == expected);
    }
}

}  // namespace
}  // namespace meristem::test

// Check values are from the equations of "Visual models of plant development", section 7.3, as the scenes'
// descriptions state them.

#include "support/worlds.h"

namespace meristem::test {
namespace {

using LimbCounts = std::vector<std::size_t>;

LimbCounts counts_by_tick(World world, const std::string& kind, Tick ticks) {
    LimbCounts counts;
    while (world.ticks() < ticks) {
        world.tick();
        counts.push_back(count(world, kind));
    }
    return counts;
}

const Limb& child(const Limb& limb, bool lateral) {
    for (const Limb& next : limb.children()) {
        if (next.is_lateral() == lateral) return next;
    }
    throw std::logic_error("no such child");
}

TEST_CASE("borchert-honda: the cycles' ends, fluxes and apices") {
    World world = plant_shipped("borchert-honda");
    const std::vector<Tick> ends{3, 8, 15, 24, 35, 48, 63, 80};
    const std::vector fluxes{17.0, 29.437, 45.173, 62.671, 79.953, 95.166, 107.0, 114.8};
    const LimbCounts apices{2, 4, 7, 11, 16, 22, 29, 36};
    const Limb& base = *first_plant(world).root();
    for (std::size_t cycle = 0; cycle < ends.size(); ++cycle) {
        CAPTURE(cycle);
        world.run_to(ends[cycle] - 1);
        CHECK(base.get("message") != 2);
        world.tick();
        CHECK(base.get("message") == 2);
        CHECK(base.get("flux") == Near{fluxes[cycle], cycle < 6 ? 5e-4 : 5e-2});
        CHECK(base.get("apices") == static_cast<double>(apices[cycle]));
        CHECK(count(world, "apex") == apices[cycle]);
    }
}

TEST_CASE("borchert-honda: the tree at step 35, whose forks lose no flux") {
    World world = grow_shipped("borchert-honda");
    CHECK(segments(world).count == 31);
    CHECK(segments(world).mean_end == NearPoint{{-0.080, 4.024, 0}, 1e-3});
    const Limb& base = *first_plant(world).root();
    CHECK(child(base, false).get("flux") == Near{66.247, 5e-4});
    CHECK(child(base, false).get("apices") == 11);
    CHECK(child(base, true).get("flux") == Near{13.706, 5e-4});
    CHECK(child(base, true).get("apices") == 5);
    for (const Limb* limb : limbs(world, "internode")) {
        if (limb->children().size() < 2) continue;
        CHECK(child(*limb, false).get("flux") + child(*limb, true).get("flux") == Near{limb->get("flux")});
    }
}

TEST_CASE("borchert-honda-pruned: a cut redirects the flux, and idle apices die") {
    const auto apices = [](const SceneOptions& options) {
        return counts_by_tick(plant_shipped("borchert-honda-pruned", options), "apex", 8);
    };
    CHECK(apices({}) == LimbCounts{2, 4, 7, 11, 9, 15, 22, 28});
    CHECK(apices({.set = {{"prune_cycle", "0"}}}) == LimbCounts{2, 4, 7, 11, 16, 22, 29, 36});
    const LimbCounts ageing = apices({.set = {{"prune_cycle", "0"}, {"max_idle_cycles", "3"}}});
    CHECK(LimbCounts(ageing.begin() + 4, ageing.end()) == LimbCounts{15, 19, 23, 25});
    CHECK(apices({.set = {{"prune_path", "l"}}})[4] == 11);

    const auto lowest_lateral = [](const std::string& cycle) {
        World world = grow_shipped("borchert-honda-pruned", {.ticks = 6, .set = {{"prune_cycle", cycle}}});
        return child(*first_plant(world).root(), true).get("flux");
    };
    CHECK(lowest_lateral("5") == Near{35.687, 5e-4});
    CHECK(lowest_lateral("0") == Near{12.977, 5e-4});
}

TEST_CASE("shoot-and-root: a cut slows the root, and the shoot catches up") {
    const auto apices = [](const std::string& cycle, const std::string& kind) {
        return counts_by_tick(plant_shipped("shoot-and-root", {.set = {{"prune_cycle", cycle}}}), kind, 8);
    };
    CHECK(apices("0", "apex") == LimbCounts{2, 3, 5, 8, 11, 17, 25, 36});
    CHECK(apices("0", "root_apex") == LimbCounts{2, 3, 5, 8, 11, 17, 25, 36});
    CHECK(apices("3", "apex") == LimbCounts{2, 3, 3, 6, 10, 15, 23, 33});
    CHECK(apices("3", "root_apex") == LimbCounts{2, 3, 5, 6, 9, 15, 23, 36});
    CHECK(apices("5", "apex") == LimbCounts{2, 3, 5, 8, 4, 8, 14, 23});
    CHECK(apices("5", "root_apex") == LimbCounts{2, 3, 5, 8, 11, 12, 17, 23});
}

TEST_CASE("shoot-and-root: a lateral swings into a lost leader's place") {
    World world = grow_shipped("shoot-and-root", {.ticks = 3, .set = {{"prune_cycle", "3"}}});
    const Limb& lateral = child(child(*first_plant(world).root(), false), true);
    for (const double turn : {-32, -25, -18, -11, -4, 3, 10, 10}) {
        CHECK(lateral.get("turn") == Near{turn});
        world.tick();
    }
}

TEST_CASE("insect: when it eats, what has grown by then, and when it is back") {
    World world = plant_shipped("insect");
    const std::map<Tick, LimbCounts> table{{24, {6, 2}},  {40, {10, 2}}, {48, {15, 3}},
                                           {53, {15, 2}}, {59, {17, 1}}, {60, {19, 2}},
                                           {80, {25, 1}}, {93, {27, 0}}, {200, {27, 0}}};
    std::vector<Tick> meals;
    while (world.ticks() < 200) {
        const double energy = world.insects().empty() ? 1 : world.insects()[0]->energy;
        world.tick();
        CAPTURE(world.ticks());
        REQUIRE(world.insects().size() == (world.ticks() > 40 && world.ticks() < 112 ? 1 : 0));
        if (!world.insects().empty() && world.insects()[0]->energy > energy) meals.push_back(world.ticks());
        if (world.ticks() == 111) CHECK(world.insects()[0]->position() == NearPoint{{0, 0, 0}});
        if (table.contains(world.ticks()))
            CHECK(LimbCounts{count(world, "internode"), count(world, "apex")} == table.at(world.ticks()));
    }
    CHECK(meals == std::vector<Tick>{53, 59, 80, 93});
}

TEST_CASE("insect: with a longer head start, the plant outgrows it") {
    const auto last_tick_on_plant = [](const std::string& delay) {
        World world = grow_shipped("insect", {.ticks = 60, .set = {{"delay", delay}}});
        while (!world.insects().empty() && world.ticks() < 300) world.tick();
        return world.ticks() - 1;
    };
    CHECK(last_tick_on_plant("44") == 155);
    CHECK(last_tick_on_plant("46") == 241);
    World world = grow_shipped("insect", {.ticks = 300, .set = {{"delay", "48"}}});
    CHECK(count(world, "apex") == 37);
    world.run_to(600);
    CHECK(count(world, "apex") == 39285);
}

}  // namespace
}  // namespace meristem::test

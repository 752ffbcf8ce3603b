// Check values are from the models of "Visual models of plant development", sections 8.3 and 9, worked out
// independently.

#include "support/worlds.h"

#include <algorithm>

namespace meristem::test {
namespace {

TEST_CASE("climber: it catches the pole in step 17, and twines up it") {
    World world = grow_shipped("climber", {.ticks = 16});
    const Limb& apex = *limbs(world, "apex").at(0);
    const auto off_axis = [](const Vec3& point, double x) { return std::hypot(point.x - x, point.z); };
    CHECK(off_axis(apex.tip(), -1.9) > 0.45);
    world.tick();
    CHECK(off_axis(apex.tip(), -1.9) <= 0.45);
    world.run_to(100);
    CHECK(apex.tip() == NearPoint{{-1.700, 20.005, 0.009}, 1e-3});
    CHECK(total_length(world) == Near{25});
    for (const Limb* limb : limbs(world, "internode")) {
        CHECK(limb->tip().y > limb->base().y);
        CHECK(off_axis((limb->base() + limb->tip()) * 0.5, -1.9) > 0.15);
    }

    World searching = grow_shipped("climber", {.ticks = 8, .set = {{"pole_x", "-3"}}});
    for (; searching.ticks() < 100; searching.tick())
        CHECK(off_axis(limbs(searching, "apex").at(0)->tip(), 0) == Near{std::sqrt(3)});
}

TEST_CASE("heading-fan: an internode is longer the more it points up") {
    const World world = grow_shipped("heading-fan");
    CHECK(count(world, "internode") == 36);
    CHECK(count(world, "apex") == 1);
    CHECK(total_length(world) == Near{36});
    std::vector<double> xs;
    std::vector<double> ys;
    for (const Limb* limb : limbs(world, "internode")) {
        xs.push_back(limb->tip().x);
        ys.push_back(limb->tip().y);
    }
    CHECK(std::ranges::min(ys) == Near{-0.5});
    CHECK(std::ranges::max(ys) == Near{1.5});
    CHECK(std::ranges::min(xs) == Near{-1.100, 5e-4});
    CHECK(std::ranges::max(xs) == Near{1.100, 5e-4});
}

void check_weeping(const SceneOptions& options, double trunk, const Segments& expected) {
    World world = grow_shipped("weeping-tree", options);
    const Segments found = segments(world);
    CHECK(first_plant(world).root()->length() == Near{trunk});
    CHECK(found.count == expected.count);
    CHECK(found.length == Near{expected.length, 1e-3});
    CHECK(found.highest == Near{expected.highest, 1e-3});
    CHECK(found.mean_end == NearPoint{expected.mean_end, 1e-3});
}

TEST_CASE("weeping-tree: three variants") {
    check_weeping({}, 80, {16383, 66940.296, {-23.551, 235.605, 2.798}, 467.722});
    check_weeping({.set = {{"upward_penalty", "1"}}}, 50,
                  {16383, 69826.832, {-21.064, 154.646, 2.404}, 309.976});
    check_weeping({.set = {{"tropism", "0"}}}, 80, {16383, 44096.406, {-17.081, 272.048, 2.001}, 477.590});
}

TEST_CASE("shade-tree: shade slows and kills, and a neighbour's makes it lean") {
    const auto beyond_edge = [](const World& world) {
        return std::ranges::count_if(limbs(world, "apex"),
                                     [](const Limb* apex) { return apex->tip().x > 1; });
    };
    CHECK(count(grow_shipped("shade-tree", {.ticks = 16, .set = {{"opacity", "0"}}}), "apex") == 256);
    World world = grow_shipped("shade-tree", {.ticks = 14});
    CHECK(fired(world, "die") == 0);
    world.tick();
    CHECK(fired(world, "die") > 0);
    world.tick();
    CHECK(count(world, "apex") == 112);
    world.run_to(28);
    CHECK(count(world, "apex") == 296);
    CHECK(fired(world, "die") == 238);
    CHECK(segments(world).count == 734);
    CHECK(segments(world).mean_end == NearPoint{{0.409, 12.418, -0.656}, 1e-3});
    CHECK(beyond_edge(world) == 142);

    const World leaning = grow_shipped("shade-tree", {.set = {{"canopy_light", "0.25"}}});
    CHECK(count(leaning, "apex") == 146);
    CHECK(beyond_edge(leaning) == 7);
}

}  // namespace
}  // namespace meristem::test

// Check values are from the productions of "Visual models of plant development", sections 6.3 and 8.

#include "support/worlds.h"

#include <algorithm>
#include <numbers>

namespace meristem::test {
namespace {

TEST_CASE("ellipse: the outline is filled by step 23") {
    World world = grow_shipped("ellipse", {.ticks = 10});
    CHECK(count(world, "internode") == 80);
    CHECK(count(world, "tentacle") == 12);
    CHECK(count(world, "apex") == 15);
    world.run_to(22);
    CHECK(count(world, "apex") > 0);
    world.run_to(23);
    CHECK(count(world, "apex") == 0);
    CHECK(count(world, "internode") == 227);
    CHECK(count(world, "tentacle") == 86);
    CHECK(count(world, "marker") == 164);
    const auto [left, right] =
        std::ranges::minmax(limbs(world), {}, [](const Limb* limb) { return limb->tip().x; });
    CHECK(left->tip().x == Near{-6.196, 5e-4});
    CHECK(right->tip().x == Near{6.196, 5e-4});
    CHECK(segments(world).highest == Near{21.743, 5e-4});
}

TEST_CASE("pruned-box: cuts, laterals and counts") {
    World world = plant_shipped("pruned-box");
    std::vector<Tick> outside;
    std::vector<Tick> cuts;
    std::vector<Tick> laterals;
    while (world.ticks() < 22) {
        const std::uint64_t clipped = fired(world, "clip");
        const std::uint64_t woken = fired(world, "shoot");
        world.tick();
        if (fired(world, "clip") > clipped) cuts.push_back(world.ticks());
        if (fired(world, "shoot") > woken) laterals.push_back(world.ticks());
        for (const Limb* apex : limbs(world, "apex")) {
            if (world.ticks() <= 20 && (apex->tip().y > 6.25 || std::abs(apex->tip().x) > 3.125))
                outside.push_back(world.ticks());
        }
    }
    CHECK(outside == std::vector<Tick>{6, 8, 12, 14, 20});
    CHECK(cuts == std::vector<Tick>{7, 9, 13, 15, 21});
    CHECK(laterals == std::vector<Tick>{8, 11, 14, 18, 22});
    const World woken = grow_shipped("pruned-box", {.ticks = 11});
    CHECK(limbs(woken, "internode").back()->base() == NearPoint{{0, 5, 0}});

    const std::map<Tick, std::size_t> internodes{{20, 10}, {40, 12}, {75, 22}, {94, 28}};
    for (const auto& [tick, expected] : internodes)
        CHECK(count(grow_shipped("pruned-box", {.ticks = tick}), "internode") == expected);
    world.run_to(94);
    CHECK(count(world, "bud") == 4);
    CHECK(segments(world).mean_end == NearPoint{{-0.021, 4.719, 0}, 1e-3});
}

TEST_CASE("pruned-box: a point on the box is inside, and growth goes on") {
    World world = grow_shipped("pruned-box", {.ticks = 140});
    CHECK(limbs(world, "apex").at(0)->tip().y == Near{0});
    const std::uint64_t cuts = fired(world, "clip");
    world.tick();
    CHECK(fired(world, "clip") == cuts);
    world.run_to(1400);
    const std::uint64_t shoots = fired(world, "shoot");
    world.run_to(1500);
    CHECK(fired(world, "shoot") > shoots);
}

TEST_CASE("topiary: it stays in its cube, and has the model's means") {
    constexpr int runs = 50;
    double internodes = 0;
    double apices = 0;
    double buds = 0;
    double with_older_shoots = 0;
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        World world = grow_shipped("topiary", {.seed = seed, .ticks = 7});
        CHECK(fired(world, "clip") == 0);
        world.run_to(12);
        CHECK(fired(world, "clip") > 0);
        world.run_to(27);
        const auto strays = [](const Limb* limb) {
            const Vec3 tip = limb->tip();
            const double beyond = std::max({std::abs(tip.x), std::abs(tip.y - 6), std::abs(tip.z)}) - 6;
            return beyond > (limb->children().size() == 1 && limb->children()[0].is("apex") ? 1 : 0) + 1e-9;
        };
        CHECK(std::ranges::count_if(limbs(world, "internode"), strays) == 0);
        internodes += static_cast<double>(count(world, "internode")) / runs;
        apices += static_cast<double>(count(world, "apex")) / runs;
        buds += static_cast<double>(count(world, "bud")) / runs;
        with_older_shoots +=
            total_length(grow_shipped("topiary", {.seed = seed, .set = {{"age_offset", "0"}}})) / runs;
    }
    CHECK(internodes == Near{1130, 170});
    CHECK(apices == Near{165, 30});
    CHECK(buds == Near{339, 52});
    CHECK(with_older_shoots == Near{800, 130});
}

std::size_t plants_with_limbs(const World& world) {
    return static_cast<std::size_t>(std::ranges::count_if(world.plants(), &Plant::size));
}

TEST_CASE("alpinia: it lies on a honeycomb, never moves, and falls apart") {
    constexpr int runs = 300;
    double internodes = 0;
    double apices = 0;
    double plants = 0;
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        World world = plant_shipped("alpinia", {.seed = seed});
        std::vector<std::size_t> apices_by_tick{1};
        std::vector<Vec3> places;
        while (world.ticks() < 13) {
            world.tick();
            apices_by_tick.push_back(count(world, "apex"));
            if (world.ticks() == 7) {
                for (const Limb* apex : limbs(world, "apex")) places.push_back(apex->tip());
            }
            if (world.ticks() >= 6) REQUIRE(plants_with_limbs(world) == apices_by_tick.rbegin()[6]);
        }
        const auto is_misplaced = [&](const Limb* limb) {
            const Vec3 tip = limb->tip();
            const double across = tip.x / (std::numbers::sqrt3 / 2);
            const bool has_moved = limb->age() == 6 && std::ranges::none_of(places, [&](const Vec3& place) {
                                       return distance(place, tip) < 1e-9;
                                   });
            return has_moved || std::abs(tip.y) + std::abs(across - std::round(across)) +
                                        std::abs(2 * tip.z - std::round(2 * tip.z)) >
                                    1e-9;
        };
        REQUIRE(std::ranges::count_if(limbs(world, "internode"), is_misplaced) == 0);
        internodes += total_length(world) / runs;
        apices += static_cast<double>(count(world, "apex")) / runs;
        plants += static_cast<double>(plants_with_limbs(world)) / runs;
    }
    const double four_errors = 4 / std::sqrt(runs);
    CHECK(internodes == Near{167.46, 112.95 * four_errors});
    CHECK(apices == Near{49.47, 33.98 * four_errors});
    CHECK(plants == Near{8.17, 5.31 * four_errors});
}

}  // namespace
}  // namespace meristem::test

#include "support/turtle.h"
#include "support/worlds.h"

namespace meristem::test {
namespace {

TEST_CASE("shedding: the counts of steps 1 to 9") {
    World world = plant_shipped("shedding");
    for (const std::size_t expected : {1U, 4U, 9U, 16U, 25U, 28U, 31U, 34U, 37U}) {
        world.tick();
        CHECK(segments(world).count == expected);
        CHECK((count(world, "scar") > 0) == (world.ticks() >= 6));
        if (world.ticks() >= 5) CHECK(count(world, "apex") == 11);
    }
    CHECK(count(world, "scar") == 8);
    CHECK(total_length(world) == Near{31.4});
}

TEST_CASE("shedding: any delay, scar length and angle") {
    for (const std::size_t delay : {0U, 1U, 6U}) {
        const World world = grow_shipped("shedding", {.set = {{"shed_delay", std::to_string(delay)},
                                                              {"scar_length", "0.5"},
                                                              {"branch_angle", "90"},
                                                              {"steps", "14"}}});
        // Pairs of branches have 0 to delay + 1 internodes; older ones are scars.
        CHECK(count(world, "internode") == 14 + (delay + 1) * (delay + 2));
        CHECK(count(world, "scar") == 2 * (14 - delay - 2));
        CHECK(count(world, "apex") == 2 * (delay + 2) + 1);
        CHECK(limbs(world, "scar").front()->tip() == NearPoint{{0.5, 1, 0}});
    }
}

TEST_CASE("date-palm: the crown fills for 30 steps and then only rises and spins") {
    World world = plant_shipped("date-palm");
    std::vector<double> pitches;
    for (std::size_t step = 1; step <= 80; ++step) {
        world.tick();
        CHECK(count(world, "leaf") == std::min<std::size_t>(step, 30));
        CHECK(count(world, "scar") == std::max<std::size_t>(step, 30) - 30);
        if (step == 30) pitches = values(world, "pitch", "leaf");
        if (step >= 30) CHECK(values(world, "pitch", "leaf") == pitches);
    }
    CHECK(segments(world).count == 160);
    CHECK(segments(world).length == Near{100.5});
    CHECK(segments(world).highest == Near{10.098, 1e-3});
}

TEST_CASE("date-palm: with other parameters, every leaf and scar is where the description puts it") {
    const World world = grow_shipped("date-palm", {.set = {{"internode_length", "0.3"},
                                                           {"divergence_angle", "100"},
                                                           {"leaf_lifetime", "7"},
                                                           {"leaf_length", "2"},
                                                           {"leaf_growth_steps", "4"},
                                                           {"young_angle", "20"},
                                                           {"opening_rate", "9"},
                                                           {"scar_length", "0.5"},
                                                           {"steps", "12"}}});
    std::vector<const Limb*> organs = limbs(world, "scar");
    std::ranges::copy(limbs(world, "leaf"), std::back_inserter(organs));
    REQUIRE(organs.size() == 12);
    Turtle trunk;
    int age = 12;
    for (const Limb* organ : organs) {
        --age;
        trunk.forward(0.3).roll(100);
        const double length = age >= 7 ? 0.5 : 2 * std::min(1.0, (age + 1) / 4.0);
        CHECK(organ->tip() ==
              NearPoint{Turtle(trunk).pitch(20 + 9 * std::min(age, 6)).forward(length).position});
    }
}

}  // namespace
}  // namespace meristem::test

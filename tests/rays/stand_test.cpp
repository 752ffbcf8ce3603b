#include "rays/ray_caster.h"
#include "support/worlds.h"

#include <fmt/format.h>

using namespace meristem;
using namespace meristem::test;

namespace {

// Shipped trees, which grow by the shadow grid and so are the same under any radiation.
World lit_trees(const std::string& radiation, const std::string& plants, int years = 10) {
    std::string scene =
        fmt::format("include: [oak, birch, spruce]\nuntil: {}\nradiation: {}\nplants: {}\nspecies:\n", years,
                    radiation, plants);
    for (const char* name : {"oak", "birch", "spruce"})
        scene +=
            fmt::format("  lit_{0}: {{extends: {0}, rules: [{{name: absorb, type: radiation}}]}}\n", name);
    return grow_yaml(scene);
}

const std::string stand_of_25 =
    "{species: [lit_oak, lit_birch, lit_spruce], count: 25, layout: grid, spacing: 3.5}";

void check_each_plant(const World& world, const RayLight& light, std::size_t rays) {
    const std::vector<double> by_rays = RayCaster(DrawnWorld(world, {}), world).absorbed(light, rays);
    const std::vector<double> ours = sums_by_plant(world, "absorbed");
    REQUIRE(ours.size() == 25);
    for (std::size_t plant = 0; plant < ours.size(); ++plant) {
        INFO(plant, " ", world.plants()[plant]->species());
        CHECK(ours[plant] / by_rays[plant] == Near{1, 0.05});
    }
}

}  // namespace

TEST_CASE("each tree of a stand absorbs what rays cast at its drawn leaves give it") {
    SUBCASE("under an overcast sky") {
        check_each_plant(lit_trees("{sky: 1}", stand_of_25), {}, 3'000'000);
    }
    SUBCASE("in a beam") {
        // 40 degrees from the zenith, in the south-west.
        check_each_plant(lit_trees("{beam: {zenith: 40, azimuth: 225}}", stand_of_25),
                         {Vec3{-0.454519, 0.766044, 0.454519}}, 2'000'000);
    }
    SUBCASE("with leaves that scatter") {
        check_each_plant(lit_trees("{sky: 1, leaves: {reflect: 0.1, transmit: 0.08}}", stand_of_25),
                         {.reflect = 0.1, .transmit = 0.08}, 3'000'000);
    }
}

TEST_CASE("halving the cell changes what a tree absorbs by under 3%") {
    for (const char* species : {"lit_oak", "lit_birch", "lit_spruce"}) {
        std::vector<double> totals;
        for (const double cell : {0.5, 0.25, 0.125}) {
            const World world = lit_trees(fmt::format("{{cell: {}, sky: 1, beam: {{zenith: 36}}}}", cell),
                                          fmt::format("{{species: {}}}", species), 14);
            totals.push_back(sums_by_plant(world, "absorbed").front());
        }
        INFO(species);
        CHECK(totals[1] / totals[0] == Near{1, 0.03});
        CHECK(totals[2] / totals[1] == Near{1, 0.03});
    }
}

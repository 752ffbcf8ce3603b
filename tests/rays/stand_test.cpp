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

void check_each_plant(const std::string& radiation, const RayLight& light, double tolerance) {
    for (const char* stand :
         {"[lit_oak, lit_birch], spacing: 3", "[lit_oak, lit_birch, lit_spruce], spacing: 5"}) {
        const World world =
            lit_trees(radiation, fmt::format("{{species: {}, count: 25, layout: grid}}", stand));
        const std::vector<double> by_rays =
            RayCaster(DrawnWorld(world, {6, 2}), world).absorbed(light, 2'000'000);
        const std::vector<double> ours = sums_by_plant(world, "absorbed");
        REQUIRE(ours.size() == 25);
        for (std::size_t plant = 0; plant < ours.size(); ++plant) {
            INFO(stand, ": plant ", plant);
            CHECK(ours[plant] / by_rays[plant] == Near{1, tolerance});
        }
    }
}

}  // namespace

TEST_CASE("each tree of a stand absorbs what rays cast at its drawn leaves give it") {
    SUBCASE("under an overcast sky") {
        check_each_plant("{sky: 1}", {}, 0.05);
    }
    SUBCASE("with leaves that scatter") {
        check_each_plant("{sky: 1, leaves: {reflect: 0.1, transmit: 0.08}}",
                         {.reflect = 0.1, .transmit = 0.08}, 0.05);
    }
    // The shadows of a single beam do not average out, so the grid shows more.
    SUBCASE("in a beam from the south-west") {
        check_each_plant("{beam: {zenith: 40, azimuth: 225}}", {Vec3{-0.454519, 0.766044, 0.454519}}, 0.08);
    }
}

TEST_CASE("a measured tree's sampled leaves absorb what rays cast at all of them give") {
    for (const char* species : {"quercus-robur", "betula-pendula", "fagus-sylvatica", "picea-abies",
                                "pinus-sylvestris", "malus-domestica"}) {
        const World world = grow_yaml(fmt::format(R"(
include: {0}
until: 20
params: {{sky_light: 370, sun_light: 0}}
species: {{lit: {{extends: {0}, rules: [{{type: radiation}}]}}}}
plants: {{species: lit}}
)",
                                                  species));
        const double by_rays =
            370 * RayCaster(DrawnWorld(world, {6, 2}), world).absorbed({}, 1'000'000).front();
        INFO(std::string(species));
        CHECK(sums_by_plant(world, "absorbed").front() / by_rays == Near{1, 0.2});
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

#include "support/worlds.h"

#include <algorithm>

namespace meristem::test {
namespace {

using Results = std::map<std::string, double>;

Results measured(const std::string& name, const SceneOptions& options) {
    const Scene scene = Scene::load(name, builtin_registry(), options);
    Results results;
    World world = scene.create_world();
    world.run_to(options.ticks.value_or(0));
    for (const Measurement& measure : scene.measure(world))
        results[measure.label()] = measure.value.value_or(0);
    return results;
}

TEST_CASE("topiary-garden: the cubes fill their corners, and stray by no more than a twig") {
    const World world = grow_shipped("topiary-garden");
    const Plant& cube = world.plant(PlantId{5});
    REQUIRE(cube.species() == "box");
    double furthest = 0;
    std::size_t in_corners = 0;
    for (const Limb& limb : cube.limbs()) {
        const Vec3 from_middle = limb.tip() - cube.position() - Vec3{0, 1.4, 0};
        const auto [least, most] =
            std::minmax({std::abs(from_middle.x), std::abs(from_middle.y), std::abs(from_middle.z)});
        furthest = std::max(furthest, most);
        in_corners += least > 1.1 ? 1 : 0;
    }
    CHECK(furthest == Near{1.4, 0.24});
    CHECK(in_corners >= 8);
}

TEST_CASE("aphids: the colony spreads to every plant and stunts it, and ladybirds check it") {
    // Over several seeds, since predators and prey swing out of step.
    double without_predators = 0;
    double with_predators = 0;
    double stunting = 0;
    for (const std::uint64_t seed : {1U, 2U, 3U, 4U}) {
        Results alone = measured("aphids", {.seed = seed, .ticks = 200, .set = {{"ladybirds", "0"}}});
        Results hunted = measured("aphids", {.seed = seed, .ticks = 200});
        for (const char* plant : {"0", "1", "2", "3", "4"}) CHECK(alone[std::string("colony.") + plant] > 50);
        without_predators += alone["aphids"];
        with_predators += hunted["aphids"];
        CHECK(hunted["ladybirds"] > 6);
        stunting +=
            measured("aphids", {.seed = seed, .ticks = 80, .set = {{"founders", "0"}}})["stem_length"] -
            measured("aphids", {.seed = seed, .ticks = 80})["stem_length"];
    }
    CHECK(with_predators < without_predators / 2);
    CHECK(stunting > 0.4);
}

TEST_CASE(
    "pruning-trial: the trees are alike until the first cut; heading lowers, and thinning lets in light") {
    Results before = measured("pruning-trial", {.ticks = 5});
    CHECK(before["height.headed"] == Near{before["height.unpruned"], 0.05});
    Results after = measured("pruning-trial", {.ticks = 15});
    CHECK(after["height.headed"] < 0.9 * after["height.unpruned"]);
    CHECK(after["light.thinned"] > after["light.unpruned"]);
    for (const char* tree : {"unpruned", "headed", "thinned"})
        CHECK(after[std::string("fruit.") + tree] > 20);
}

}  // namespace
}  // namespace meristem::test

#include "support/worlds.h"

#include <algorithm>

namespace meristem {

std::ostream& operator<<(std::ostream& out, const Vec3& point) {
    return out << '(' << point.x << ", " << point.y << ", " << point.z << ')';
}

namespace test {
namespace {

World grow(const Scene& scene) {
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    return world;
}

}  // namespace

World plant_yaml(const std::string& yaml, const SceneOptions& options) {
    return Scene::parse(yaml, builtin_registry(), options).create_world();
}

World plant_shipped(const std::string& name, const SceneOptions& options) {
    return Scene::load(name, builtin_registry(), options).create_world();
}

World grow_yaml(const std::string& yaml, const SceneOptions& options) {
    return grow(Scene::parse(yaml, builtin_registry(), options));
}

World grow_shipped(const std::string& name, const SceneOptions& options) {
    return grow(Scene::load(name, builtin_registry(), options));
}

std::string cell_scene(const std::string& start, const std::string& rules) {
    return "species:\n  test:\n    limbs: {cell: {extends: stem, attributes: {u: 0, v: 0}}}\n    start: " +
           start + "\n    rules: " + rules + "\n";
}

Species bare_stem() {
    return Species(builtin_registry(), "bare").set_start({.kind = "stem"});
}

Plant& first_plant(World& world) {
    return world.plant(PlantId{0});
}

std::vector<const Limb*> limbs(const World& world, const std::string& kind) {
    std::vector<const Limb*> found;
    for (const Plant* plant : world.plants()) {
        for (const Limb& limb : plant->limbs()) {
            if (kind.empty() || limb.kind() == kind) found.push_back(&limb);
        }
    }
    return found;
}

std::size_t count(const World& world, const std::string& kind) {
    return limbs(world, kind).size();
}

double total_length(const World& world, const std::string& kind) {
    long double sum = 0;
    for (const Limb* limb : limbs(world, kind)) sum += limb->length();
    return static_cast<double>(sum);
}

std::vector<double> values(const World& world, const std::string& attribute, const std::string& kind) {
    std::vector<double> found;
    for (const Limb* limb : limbs(world, kind)) found.push_back(limb->get(attribute));
    return found;
}

std::uint64_t fired(const World& world, const std::string& rule) {
    const std::vector<RuleTally> tallies = world.rule_tallies();
    const auto tally = std::ranges::find(tallies, rule, &RuleTally::name);
    REQUIRE(tally != tallies.end());
    return tally->fired;
}

Segments segments(const World& world) {
    Segments result;
    for (const Limb* limb : limbs(world)) {
        if (limb->length() == 0) continue;
        ++result.count;
        result.length += limb->length();
        result.mean_end = result.mean_end + limb->tip();
        result.highest = std::max(result.highest, limb->tip().y);
    }
    if (result.count > 0) result.mean_end = result.mean_end * (1.0 / static_cast<double>(result.count));
    return result;
}

std::string error_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const InvalidInput& error) {
        return error.what();
    }
    return "no error";
}

}  // namespace test
}  // namespace meristem

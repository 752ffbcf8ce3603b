#include <meristem/framework/extrusion.h>
#include <meristem/framework/scene_files.h>

#include "support/worlds.h"

#include <fmt/format.h>

namespace meristem::test {
namespace {

// What a user could see of a run, tick by tick. It goes only as far as it is asked to.
class History {
public:
    History(const std::string& name, const SceneOptions& options)
        : scene_(Scene::load(name, builtin_registry(), options)), world_(scene_.create_world()) {}

    [[nodiscard]] const Scene& scene() const { return scene_; }

    std::uint64_t at(Tick tick) {
        for (; std::ssize(marks_) <= tick; marks_.push_back(world_.hash())) world_.run_to(std::ssize(marks_));
        return marks_[static_cast<std::size_t>(tick)];
    }

    // A surface is no part of the hash.
    [[nodiscard]] double surface_mark() const {
        double sum = 0;
        for (const auto& [corners, colours] : extruded_triangles(world_))
            sum += corners[0].y + corners[0].z + colours[0].green;
        return sum;
    }

private:
    Scene scene_;
    World world_;
    std::vector<std::uint64_t> marks_;
};

bool differ(History& usual, History& other) {
    if (usual.scene().last_tick() != other.scene().last_tick()) return true;
    for (Tick tick = 0; tick <= usual.scene().last_tick(); ++tick) {
        if (usual.at(tick) != other.at(tick)) return true;
    }
    return usual.surface_mark() != other.surface_mark();
}

std::vector<std::string> other_values(const Parameter& parameter) {
    if (!parameter.choices.empty()) return parameter.choices;
    if (!parameter.letters.empty())
        return {parameter.text().substr(1), parameter.text() + parameter.letters.back()};
    std::vector<std::string> values;
    for (const double value :
         {parameter.value / 2, parameter.value + 1, 0.0, 2 * parameter.value, 1.0, parameter.value + 3,
          parameter.value + 50, 1000 * parameter.value, 1e-5 * parameter.value}) {
        const double allowed =
            std::clamp(value, parameter.min.value_or(-HUGE_VAL), parameter.max.value_or(HUGE_VAL));
        if (allowed != parameter.value) values.push_back(fmt::format("{}", allowed));
    }
    return values;
}

bool has_effect(const std::string& scene, SceneOptions options, History& usual, const Parameter& parameter) {
    for (const std::string& value : other_values(parameter)) {
        options.set[parameter.name] = value;
        bool is_different = false;
        // A value that is refused, such as half a count, shows nothing.
        std::ignore = error_of([&] {
            History other(scene, options);
            is_different = differ(usual, other);
        });
        if (is_different) return true;
    }
    return false;
}

// Some act only once another has switched their rule on.
std::map<std::string, std::string> prerequisites_of(const std::string& parameter, const Scene& scene) {
    if (std::ranges::count(scene.parameters(), "pipe_area", &Parameter::name) > 0) {
        if (parameter == "fruiting") return {{"maturity", "0"}};
        if (parameter == "stretch") return {{"plot_side", "1"}};
        if (parameter == "hunger") return {{"pipe_area", "0.03"}};
        if (parameter == "least_ring") return {{"pipe_area", "0"}, {"years", "20"}};
        if (parameter == "lower_buds") return {{"limb_length", "0.03"}, {"years", "4"}};
        if (parameter == "season") return {{"deciduous", "true"}, {"leaf_mass", "1e-6"}};
        return {};
    }
    if (parameter == "seedling_light") return {{"seeds", "40"}, {"seed_range", "5"}, {"years", "16"}};
    if (parameter == "seed_range" || parameter == "plot") return {{"seeds", "2"}, {"years", "12"}};
    if (parameter == "hanging") return {{"hanging_order", "1"}};
    if (parameter == "deciduous") return {{"season", "winter"}};
    if (parameter == "season") return {{"deciduous", "true"}};
    if (parameter == "canopy_x") return {{"canopy_light", "0.3"}};
    if (parameter == "prune_path" || parameter == "straightening") return {{"prune_cycle", "3"}};
    // A tree that has all the light that its size asks for does not starve.
    if (parameter == "upkeep") return {{"opacity", "8"}, {"shade_tolerance", "0"}};
    return {};
}

bool has_effect_when_enabled(const std::string& scene, SceneOptions options, const Parameter& parameter,
                             const std::map<std::string, std::string>& prerequisites) {
    for (const auto& [name, value] : prerequisites) options.set[name] = value;
    History enabled(scene, options);
    return has_effect(scene, options, enabled, parameter);
}

TEST_CASE("changing any parameter of any shipped scene changes something") {
    int parameters = 0;
    // These are tried in the species' own scenes.
    std::set<std::string> of_trees;
    const Scene apple = Scene::load("malus-domestica", builtin_registry());
    for (const Parameter& parameter : apple.parameters()) of_trees.insert(parameter.name);
    for (const ShippedScene& scene : shipped_scenes()) {
        SceneOptions options{.threads = 1};
        if (scene.path.parent_path().filename() == "worlds") options.set = {{"trees", "12"}};
        if (scene.path.parent_path().filename() == "measured") options.set = {{"years", "12"}};
        History usual(scene.name, options);
        for (const Parameter& parameter : usual.scene().parameters()) {
            // It acts only on a tree that is cut, as in growers_test.py.
            if (parameter.name == "sprouting") continue;
            if (scene.path.parent_path().filename() == "growers" && of_trees.contains(parameter.name))
                continue;
            const auto prerequisites = prerequisites_of(parameter.name, usual.scene());
            const bool matters = prerequisites.empty()
                                     ? has_effect(scene.name, options, usual, parameter)
                                     : has_effect_when_enabled(scene.name, options, parameter, prerequisites);
            CHECK_MESSAGE(matters, scene.name, " --set ", parameter.name);
            ++parameters;
        }
    }
    CHECK(parameters > 300);
}

}  // namespace
}  // namespace meristem::test

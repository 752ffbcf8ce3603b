// What radiation costs, beside Embree and after a change. Exits with 1 if a target is missed.

#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>
#include <meristem/rules/radiation.h>

#include "figures.h"
#include "rays/ray_caster.h"

#include <cmath>

namespace {

using namespace meristem;
using benchmarks::median;
using benchmarks::seconds_for;

constexpr int repeats = 5;

/// Takes the scene's key, so that a stand can be grown before its light is timed.
struct NoRadiation final : WorldSystem {
    static void describe(SystemType<NoRadiation>& /*type*/) {}
    void run(Phase /*phase*/, WorldView& /*world*/) override {}
};

World unlit_stand(const std::map<std::string, std::string>& parameters = {}) {
    Registry registry = builtin_registry();
    registry.add_system<NoRadiation>("radiation");
    const Scene scene =
        Scene::load(MERISTEM_BENCHMARKS_DIR "/leafy-stand.yaml", registry, {.set = parameters});
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    return world;
}

RadiationSettings sky_light(double cell = 0.5) {
    return {.cell = cell, .sky = SkySettings{}};
}

const Radiation& light_up(World& world, const RadiationSettings& settings) {
    const auto& system = world.add_system("sunlight", std::make_unique<Radiation>(settings));
    world.settle();
    return static_cast<const Radiation&>(system);
}

// From drawing the limbs to writing their light.
double seconds_to_light(const std::map<std::string, std::string>& parameters,
                        const RadiationSettings& settings) {
    std::vector<double> times;
    for (int repeat = 0; repeat < repeats; ++repeat) {
        World world = unlit_stand(parameters);
        times.push_back(seconds_for([&] { light_up(world, settings); }));
    }
    return median(times);
}

// The root of the mean square, over plants.
double relative_error(const std::vector<double>& found, const std::vector<double>& truth) {
    double squares = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) squares += std::pow(found[i] / truth[i] - 1, 2);
    return std::sqrt(squares / static_cast<double>(truth.size()));
}

struct EmbreeRun {
    double seconds = HUGE_VAL;
    double meshing = 0.0;
    std::size_t rays = 0;
};

// With the fewest rays that reach the error, and the quicker of its two ways to build. No time if none do.
EmbreeRun time_embree(const World& world, const test::LeafMeshing& meshing, const std::vector<double>& truth,
                      double error) {
    constexpr std::size_t most_rays = 16'000'000;
    std::optional<test::DrawnWorld> drawn;
    const double to_mesh = seconds_for([&] { drawn.emplace(world, meshing); });
    EmbreeRun best;
    for (const RTCBuildQuality quality : {RTC_BUILD_QUALITY_LOW, RTC_BUILD_QUALITY_MEDIUM}) {
        std::optional<test::RayCaster> caster;
        const double to_build = seconds_for([&] { caster.emplace(drawn.value(), world, quality); });
        for (std::size_t rays = best.rays > 0 ? best.rays : 100'000;; rays += rays / 4) {
            if (rays > most_rays) return best;
            std::vector<double> found;
            const double to_cast = seconds_for([&] { found = caster.value().absorbed({}, rays); });
            if (relative_error(found, truth) > error) continue;
            best = {std::min(best.seconds, to_mesh + to_build + to_cast), to_mesh, rays};
            break;
        }
    }
    return best;
}

std::vector<double> absorbed_by_many_rays() {
    const World world = unlit_stand();
    return test::RayCaster(test::DrawnWorld(world, {6, 2, true}), world).absorbed({}, 40'000'000);
}

void measure_against_embree(benchmarks::Table& table, double cell, const std::vector<double>& truth) {
    const double ours = seconds_to_light({}, sky_light(cell));
    World world = unlit_stand();
    light_up(world, sky_light(cell));
    const double error = relative_error(test::sums_by_plant(world, "absorbed"), truth);

    EmbreeRun best;
    test::LeafMeshing coarsest;
    for (const auto& [along, across] :
         {std::pair{1, 1}, {3, 1}, {4, 1}, {4, 2}, {6, 1}, {6, 2}, {8, 2}, {12, 2}}) {
        coarsest = {along, across, false};
        best = time_embree(world, coarsest, truth, error);
        if (best.rays > 0) break;
    }
    table.at_least(
        fmt::format("Sky light on a million leaves: Embree, against `radiation` with a cell of {}", cell),
        best.seconds, ours, 10);
    table.note(fmt::format(
        "With a cell of {}, the error by plant is {:.2f}%. For that, Embree needs {} by {} quads a leaf and "
        "{} rays, and "
        "{:.0f}% of its time goes into making the quads",
        cell, 100 * error, coarsest.along, coarsest.across, best.rays, 100 * best.meshing / best.seconds));
    const EmbreeRun flat = time_embree(world, {1, 1, true}, truth, error);
    table.note(flat.rays == 0
                   ? "With one quad of the same area in place of each leaf, Embree does not reach that error"
                   : fmt::format("With one quad of the same area in place of each leaf, Embree needs {:.1f} "
                                 "times as long as `radiation`, or {:.1f} times without making the quads",
                                 flat.seconds / ours, (flat.seconds - flat.meshing) / ours));
}

// A tree in the middle of the stand turns, which moves every limb of it.
double seconds_for_one_tree(const RadiationSettings& settings) {
    World world = unlit_stand();
    light_up(world, settings);
    std::vector<double> times;
    for (const PlantId id : {PlantId{189}, PlantId{190}, PlantId{209}, PlantId{210}, PlantId{211}}) {
        Plant& plant = world.plant(id);
        plant.edit(plant.root()->id()).set_angles({.roll = 90});
        times.push_back(seconds_for([&] { world.settle(); }));
    }
    return median(times);
}

void measure_changes(benchmarks::Table& table, double whole) {
    table.at_most("One tree of 400 turns, against lighting all", seconds_for_one_tree(sky_light()), whole,
                  0.05);
    RadiationSettings scattering = sky_light();
    scattering.leaves = {0.07, 0.06};
    table.at_most("The same with leaves that scatter", seconds_for_one_tree(scattering),
                  seconds_to_light({}, scattering), 0.05);

    constexpr int resting_ticks = 1000;
    RadiationSettings dawn = sky_light();
    dawn.sky =
        SkySettings{MeanOverTime([](double /*from*/, double to) { return std::min(to, 2.0 + repeats); })};
    World world = unlit_stand();
    light_up(world, dawn);
    std::vector<double> times(repeats);
    for (double& time : times) time = seconds_for([&] { world.tick(); });
    world.run_to(world.ticks() + 2);
    const double resting = seconds_for([&] { world.run_to(world.ticks() + resting_ticks); }) / resting_ticks;
    table.note(
        fmt::format("A tick with a new brightness takes {:.1f}% of lighting all, and one at rest {:.2f} µs",
                    100 * median(times) / whole, 1e6 * resting));
}

void measure_size(benchmarks::Table& table, double whole) {
    table.at_most("Four times the ground, against the stand",
                  seconds_to_light({{"trees", "1600"}}, sky_light()), whole, 4.8);
    for (const auto& [as_limbs, cell] : {std::pair{"0", 0.5}, {"1", 0.5}, {"0", 0.25}}) {
        World world = unlit_stand({{"as_limbs", as_limbs}});
        const Radiation::Cost cost = light_up(world, sky_light(cell)).cost();
        table.bytes_at_most(
            fmt::format("Bytes a limb besides the grid of {:.0f} MB, with leaves as {} and a cell of {}",
                        static_cast<double>(cost.grid_bytes) / 1e6, *as_limbs == '1' ? "limbs" : "foliage",
                        cell),
            static_cast<double>(cost.limb_bytes) / static_cast<double>(world.limb_count()), 40);
    }
}

}  // namespace

int main() try {
    benchmarks::Table table;
    const double whole = seconds_to_light({}, sky_light());
    measure_changes(table, whole);
    measure_size(table, whole);
    const std::vector<double> truth = absorbed_by_many_rays();
    for (const double cell : {0.25, 0.5}) measure_against_embree(table, cell, truth);
    return table.finish();
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}

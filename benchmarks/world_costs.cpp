// What a world costs at rest, to save and to draw. Exits with 1 if a target is missed.

#include <meristem/framework/scene.h>
#include <meristem/framework/snapshot.h>
#include <meristem/rules/builtins.h>
#include <meristem/viewer/render.h>

#include "figures.h"

#include <osgDB/Registry>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <sstream>

namespace {

using namespace meristem;
using benchmarks::median;
using benchmarks::seconds_for;

constexpr int repeats = 5;

World grown(const std::string& name, const SceneOptions& options) {
    const Scene scene = Scene::load(name, builtin_registry(), options);
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    return world;
}

void measure_rest(benchmarks::Table& table) {
    constexpr int resting_ticks = 1000;
    const Scene scene = Scene::load("orchard", builtin_registry(), {.threads = 1});
    World world = scene.create_world();
    double busiest = 0;
    while (world.ticks() < scene.last_tick()) busiest = std::max(busiest, seconds_for([&] { world.tick(); }));
    const double resting = seconds_for([&] { world.run_to(world.ticks() + resting_ticks); }) / resting_ticks;
    table.at_least("`orchard`: its busiest tick, against one at rest", busiest, resting, 1000);
}

void measure_snapshots(benchmarks::Table& table) {
    const std::filesystem::path path =
        std::filesystem::temp_directory_path() / fmt::format("orchard-{}.meristem", getpid());
    const Scene scene = Scene::load("orchard", builtin_registry(), {.threads = 1});
    std::vector<double> growing;
    std::vector<double> saving;
    std::vector<double> loading;
    for (int repeat = 0; repeat < repeats; ++repeat) {
        std::optional<World> world;
        growing.push_back(
            seconds_for([&] { world.emplace(scene.create_world()).run_to(scene.last_tick()); }));
        saving.push_back(seconds_for([&] { save_snapshot(scene, *world, path); }));
        world.reset();
        loading.push_back(seconds_for(
            [&] { world = Scene::load(path.string(), builtin_registry(), {.threads = 1}).create_world(); }));
    }
    std::filesystem::remove(path);
    table.at_most("`orchard`: saving it, against growing it", median(saving), median(growing), 2);
    table.at_most("`orchard`: loading it, against growing it", median(loading), median(growing), 2);
}

osg::ref_ptr<osg::Image> last_frame(const Renderer& renderer) {
    std::stringstream png;
    renderer.write_png(png);
    return osgDB::Registry::instance()->getReaderWriterForExtension("png")->readImage(png).takeImage();
}

// Of 255, between squares of 4 by 4 pixels, since leaves smaller than a pixel fall differently by chance.
// Squares that are equal, as the sky and the ground are, do not count.
double mean_difference(const osg::Image& a, const osg::Image& b) {
    constexpr unsigned side = 4;
    const auto columns = static_cast<unsigned>(a.s()) / side;
    std::vector<osg::Vec4> differences(std::size_t{columns} * static_cast<unsigned>(a.t()) / side);
    for (unsigned pixel = 0; pixel < differences.size() * side * side; ++pixel) {
        const unsigned x = pixel % (columns * side);
        const unsigned y = pixel / (columns * side);
        differences[y / side * columns + x / side] +=
            (a.getColor(x, y) - b.getColor(x, y)) * (255.0F / (side * side));
    }
    std::erase(differences, osg::Vec4());
    double sum = 0;
    for (const osg::Vec4& apart : differences)
        sum += (std::abs(apart.r()) + std::abs(apart.g()) + std::abs(apart.b())) / 3;
    return sum / static_cast<double>(std::max<std::size_t>(differences.size(), 1));
}

void measure_frames(const std::string& name, const World& world, Renderer& renderer,
                    benchmarks::Table& table) {
    std::array<double, 2> frames{};
    std::array<osg::ref_ptr<osg::Image>, 2> images;
    renderer.draw(world);
    for (const bool full_detail : {false, true}) {
        renderer.set_full_detail(full_detail);
        renderer.draw_changes(world);
        std::vector<double> seconds(full_detail ? 3 : 4 * repeats);
        for (double& frame : seconds) frame = renderer.draw_changes(world).milliseconds / 1000;
        frames[full_detail ? 1 : 0] = median(seconds);
        images[full_detail ? 1 : 0] = last_frame(renderer);
    }
    renderer.set_full_detail(false);
    table.at_least(fmt::format("`{}`, {} limbs at rest: a frame at full detail, against a usual one", name,
                               world.limb_count()),
                   frames[1], frames[0], 20);
    table.note(fmt::format(
        "`{}`: where those frames differ, they do by {:.1f} of 255 on average, in squares of 4 pixels", name,
        mean_difference(*images[0], *images[1])));
}

// One limb in a hundred is a tip that turns, either in all the trees or in as few as can be.
void measure_updates(World& world, Renderer& renderer, bool in_all_trees, benchmarks::Table& table) {
    std::vector<LimbId> tips;
    for (const Plant* plant : world.plants()) {
        for (const Limb& limb : plant->limbs()) {
            if (limb.child_count() == 0) tips.push_back(limb.id());
        }
    }
    const std::size_t count = world.limb_count() / 100;
    std::vector<double> rebuilds;
    std::vector<double> updates;
    for (int repeat = 0; repeat < repeats; ++repeat) {
        rebuilds.push_back(renderer.draw(world).update_milliseconds / 1000);
        for (std::size_t i = 0; i < count; ++i) {
            const LimbId tip = tips[in_all_trees ? i * tips.size() / count : i];
            Limb& limb = world.plant(tip.plant).edit(tip);
            limb.set("turn", limb.get("turn") + 30);
        }
        world.tick();
        updates.push_back(renderer.draw_changes(world).update_milliseconds / 1000);
    }
    table.at_least(
        fmt::format("`orchard`: rebuilding the picture, against updating it after {} limbs moved in {} trees",
                    world.last_tick().moved, world.changes().size()),
        median(rebuilds), median(updates), 30);
}

// On from `eye` towards -z, and round any trunk.
Vec3 after_step(Vec3 eye, const World& world) {
    constexpr double clearance = 0.8;
    eye.z -= 0.15;
    for (const Plant* plant : world.plants()) {
        const Vec3 apart{eye.x - plant->position().x, 0, eye.z - plant->position().z};
        if (norm(apart) < clearance) eye = eye + unit(apart) * (clearance - norm(apart));
    }
    return eye;
}

// Through the middle at eye level, while the head turns to and fro.
void measure_walk(Renderer& renderer, benchmarks::Table& table) {
    constexpr int steps = 100;
    World world = grown("mixed-wood", {});
    world.settle();
    for (const Quality quality : {Quality::low, Quality::medium}) {
        renderer.set_quality(quality);
        std::vector<double> frames;
        Vec3 eye{0, appearance::eye_level, 8};
        for (int step = 0; step <= steps; ++step) {
            eye = after_step(eye, world);
            const double bearing = 0.5 * std::sin(0.06 * step);
            renderer.look_from(Camera{eye, eye + Vec3{std::sin(bearing), 0, -std::cos(bearing)},
                                      appearance::walkers_field_of_view});
            frames.push_back((step == 0 ? renderer.draw(world) : renderer.draw_changes(world)).milliseconds);
        }
        const double first = frames.front();
        frames.erase(frames.begin());
        table.note(
            fmt::format("`mixed-wood`, {} limbs, at {} quality: on a walk, the median frame takes {:.0f} ms "
                        "and the worst {:.0f} ms; the first, from scratch, {:.0f} ms",
                        world.limb_count(), quality == Quality::low ? "low" : "medium", median(frames),
                        std::ranges::max(frames), first));
    }
}

}  // namespace

int main() try {
    benchmarks::Table table;
    measure_rest(table);
    measure_snapshots(table);
    Renderer renderer;
    {
        World orchard = grown("orchard", {});
        measure_frames("orchard", orchard, renderer, table);
        for (const bool in_all_trees : {true, false}) measure_updates(orchard, renderer, in_all_trees, table);
    }
    World forest = grown("big-forest", {.set = {{"trees", "850"}, {"leaf_scale", "1"}}});
    // It is drawn as it stands, with an empty change set.
    forest.settle();
    measure_frames("big-forest", forest, renderer, table);
    measure_walk(renderer, table);
    return table.finish();
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}

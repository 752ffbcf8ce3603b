#include <meristem/framework/scene_files.h>
#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/workbench/quality_governor.h>
#include <meristem/viewer/detail/workbench/tools.h>

#include "support/pictures.h"
#include "support/process.h"
#include "support/worlds.h"

#include <atomic>
#include <thread>

namespace meristem::test {
namespace {

using detail::Workbench;

// A trunk up to y = 2, a bough from there to x = -2 with a leaf beyond it, and a leader up to y = 4.
const std::string signpost = R"(
params: {p: 20, q: {default: 0.5, min: 0, max: 1}, r: true}
species:
  post:
    params: {q: 0.25}
    start:
      kind: stem
      length: 2
      radius: 0.1
      sprout:
        - {kind: stem, length: 2, radius: 0.05}
        - {kind: stem, length: 2, radius: 0.05, turn: 90, sprout: {kind: leaf, length: 1, droop: 0}}
    rules: [{name: widen, for: leaf, when: tick == 2, set: {breadth: 0.6}}]
)";

detail::Ray ray_at(double x, double y) {
    return {{x, y, 10}, {0, 0, -1}, 1e-3};
}

void settle_at(Workbench& bench, const std::string& summary) {
    for (int wait = 0; wait < 60'000 && (bench.is_busy() || bench.summary() != Mentions{summary}); ++wait) {
        bench.advance(1);
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    REQUIRE(bench.summary() == Mentions{summary});
}

TEST_CASE("picking finds the limb under the pointer and the place along it, and forgives a few pixels") {
    const detail::WorldSceneGraph picture = from_scratch(plant_yaml(signpost));
    const auto picked = [&](double x, double y) {
        const auto hit = detail::pick(picture, ray_at(x, y));
        return hit ? std::pair(static_cast<int>(hit->limb.serial), hit->along) : std::pair(0, 0.0);
    };
    CHECK(picked(0.05, 0.5) == std::pair(1, 0.25));
    CHECK(picked(0, 3.5) == std::pair(2, 0.75));
    CHECK(picked(0, 2.1) == std::pair(2, 0.0));
    CHECK(picked(-1, 2) == std::pair(3, 0.5));
    CHECK(picked(-2.4, 2.15) == std::pair(4, 0.0));
    // A pixel is 0.01 there.
    CHECK(picked(-1, 2.09) == std::pair(3, 0.5));
    CHECK(picked(-1, 2.2).first == 0);
    CHECK_FALSE(detail::pick(picture, {{0, 1, 10}, {0, 0, 1}, 1e-3}));
}

TEST_CASE("the nearer of two limbs is picked, and a ray goes through the point that the camera shows there") {
    const World world = plant_yaml(
        "{species: {s: {start: {kind: stem}}}, plants: {species: s, count: 3, at: [0, 0, index % 2]}}");
    const detail::Lens lens{detail::viewpoint_of({{0, 0.5, 5}, {0, 0.5, 0}}), 2, 500};
    const auto hit = detail::pick(from_scratch(world), detail::ray_through(lens, 0, 0.25 / 4 / lens.slope));
    CHECK(hit.value().limb.plant == PlantId{1});
    CHECK(hit.value().along == 0.75);
    const Terrain slope([](double x, double /*z*/) { return x; });
    const osg::Vec3d down(0.6, -0.8, 0);
    CHECK(detail::pick_ground(slope, {{0, 7, 2}, down}, 100).value() == NearPoint{{3, 3, 2}, 1e-6});
    CHECK_FALSE(detail::pick_ground({}, {{0, 7, 2}, -down}, 100));
}

TEST_CASE("what the shears show is what a cut removes") {
    for (const std::size_t place : {0U, 3U, 17U, 60U}) {
        World world = grow_shipped("stochastic-tree");
        const LimbId limb = limbs(world)[place]->id();
        const detail::WorldSceneGraph picture = from_scratch(world);
        const double at = place % 2 == 0 ? 0 : 0.4;
        CHECK(detail::what_would_fall(picture, {limb, at}).limbs == first_plant(world).cut(limb, at).limbs);
    }
    const World post = plant_yaml(signpost);
    const detail::Cutting top = detail::what_would_fall(from_scratch(post), {limbs(post)[1]->id(), 0.75});
    CHECK(top.pieces.at(0).base.y() == Near{3.5, 1e-6});
    CHECK(top.pieces.at(0).length == Near{0.5, 1e-6});
}

TEST_CASE("each tool does what it says it will") {
    Workbench bench(Scene::parse(signpost, builtin_registry()), {.paused = true});
    detail::Tools tools(bench);
    const auto use = [&](detail::Tool tool, const detail::Ray& ray, const std::string& outcome) {
        tools.tool = tool;
        tools.point(ray, true);
        tools.click();
        settle_at(bench, outcome);
        return tools.prospect();
    };
    settle_at(bench, "4 limbs");
    use(detail::Tool::inspect, ray_at(-2.5, 2), "4 limbs");
    CHECK(bench.status().limb.value().self.kind == "leaf");
    CHECK(use(detail::Tool::shears, ray_at(-1, 2), "3 limbs") == "Cut off 1 limb");
    CHECK_FALSE(bench.status().limb);
    CHECK(use(detail::Tool::insect, ray_at(0, 1), "1 insect") == "Place caterpillar");
    CHECK(use(detail::Tool::plant, {{5, 3, 2}, {0, -1, 0}, 1e-3}, "7 limbs") == "Plant post at 5, 2");
    CHECK(total_length(bench.replay().create_world()) == 2 + 2 + 1 + 7);
}

TEST_CASE("the training tool does a grower's operation where it is clicked, and that is saved") {
    const auto after = [](const std::string& choice, const detail::Ray& ray) {
        Workbench bench(Scene::parse(signpost, builtin_registry()), {.paused = true});
        detail::Tools tools(bench);
        settle_at(bench, "4 limbs");
        tools.tool = detail::Tool::train;
        tools.choose(choice);
        tools.point(ray, true);
        CHECK(tools.prospect() == choice);
        tools.click();
        settle_at(bench, "paused");
        return bench.replay().create_world();
    };
    CHECK(after("Head to a bud", ray_at(0, 3.5)).limb_count() == 3);
    CHECK(after("Thin to the collar", ray_at(-1, 2)).limb_count() == 2);
    CHECK(total_length(after("Renew the thickest", ray_at(0, 1))) == Near{4.08});
    CHECK(limbs(after("Tie down", ray_at(0, 3)))[1]->tip() == NearPoint{{2, 2, 0}});
    CHECK(limbs(after("Tie to a wire", ray_at(0, 3)))[1]->tip().y == Near{3});
    CHECK(after("Thin the fruit", ray_at(0, 3)).limb_count() == 4);
    CHECK(after("Hedge the row", ray_at(0, 3)).limb_count() == 4);
}

TEST_CASE("dials have the planted species' values, and ranges that stay while they are turned") {
    Workbench bench(Scene::parse(signpost, builtin_registry()), {.paused = true});
    settle_at(bench, "paused");
    CHECK(bench.dials().at(0).rounded(33.3) == 33);
    CHECK(bench.dials().at(1).parameter.value == 0.25);
    CHECK(bench.dials().at(1).rounded(0.12345) == 0.123);
    CHECK(bench.dials().at(2).parameter.is_switch);
    bench.act(SetParameters{{{"p", "55"}}});
    settle_at(bench, "paused");
    CHECK(bench.dials().at(0).parameter.value == 55);
    CHECK(bench.dials().at(0).high == 3 * 20);
}

TEST_CASE("playing stops at the scene's end, and the plots and the picture follow a step back") {
    Workbench bench(Scene::load("shedding", builtin_registry()), {});
    settle_at(bench, "tick 9 of 9  |  48 limbs  |  finished");
    bench.cycle_colouring(1);
    settle_at(bench, "coloured by age");
    CHECK(bench.picture().value_range() == std::pair(0.0, 9.0));
    bench.colour_by("");
    bench.step();
    settle_at(bench, "tick 10 of 9  |  51 limbs  |  paused");
    bench.step_back();
    settle_at(bench, "tick 9 of 9  |  48 limbs  |  finished");
    CHECK(bench.picture().bounds() == from_scratch(grow_shipped("shedding")).bounds());
    CHECK(bench.plots().plots().back().lines.at(0).points.at(9) == osg::Vec2d(9, 48));
}

TEST_CASE("highlighting marks the limbs in this tick's change set, however it got there") {
    Workbench bench(Scene::parse(signpost, builtin_registry()),
                    {.paused = true, .colour_by = detail::what_changed});
    const auto highlighted = [&] {
        const auto now = static_cast<float>(bench.status().tick);
        return std::ranges::count(bench.picture().plants().front().entries(), now,
                                  &detail::PlantDrawable::Entry::value);
    };
    for (const int expected : {0, 1, 0}) {
        bench.step();
        settle_at(bench, "paused");
        CHECK(highlighted() == expected);
    }
    bench.step_back();
    settle_at(bench, "tick 2");
    CHECK(highlighted() == 1);
}

std::atomic<bool> is_tick_held = false;
std::atomic<bool> has_tick_begun = false;

class Dawdle final : public Rule {
    void run(Pass& /*pass*/) const override {
        has_tick_begun = true;
        while (is_tick_held) std::this_thread::yield();
    }
};

TEST_CASE("during a tick that does not end, the workbench answers, and can be closed") {
    Registry registry = builtin_registry();
    registry.add_rule<Dawdle>("dawdle");
    is_tick_held = true;
    {
        Workbench bench(Scene::parse(cell_scene("{kind: stem, repeat: 2}", "[{type: dawdle}]"), registry),
                        {});
        while (!has_tick_begun) bench.advance(1);
        bench.toggle();
        bench.advance(1);
        CHECK(bench.summary() == "tick 0 of 100  |  2 limbs  |  paused");
        detail::Tools tools(bench);
        tools.tool = detail::Tool::shears;
        tools.point(ray_at(0, 0.5), true);
        CHECK(tools.prospect() == "Cut off 1 limb");
        CHECK_FALSE(bench.has_unsaved_work());
        tools.click();
        CHECK(bench.has_unsaved_work());
    }
    is_tick_held = false;
}

TEST_CASE("a walk keeps the eye at its height above the terrain, and ends with the usual framing") {
    const detail::WorldSceneGraph picture = from_scratch(plant_yaml(
        "terrain: 0.3 * x - 0.01 * z ^ 2\n" + cell_scene("{kind: stem, length: 9, radius: 0.01}", "[]")));
    detail::Orbit orbit;
    orbit.follow(picture, 1, 1);
    const detail::Viewpoint framed = orbit.viewpoint();
    orbit.start_walking(picture, 1);
    for (int step = 0; step < 10; ++step) {
        const osg::Vec3d before = orbit.viewpoint().eye();
        orbit.turn(0.1, 0.03);
        CHECK((orbit.viewpoint().eye() - before).length() < 1e-9);
        orbit.step(2, 0);
        const osg::Vec3d eye = orbit.viewpoint().eye();
        CHECK(eye.y() == doctest::Approx(0.3 * eye.x() - 0.01 * eye.z() * eye.z() + 1.65));
        CHECK(std::hypot(eye.x() - before.x(), eye.z() - before.z()) == doctest::Approx(2 * 1.65));
        CHECK((eye - before) * orbit.viewpoint().direction < 0);
        CHECK_FALSE(orbit.follow(picture, 1, 1));
    }
    orbit.resume_framing();
    orbit.follow(picture, 1, 100);
    CHECK((orbit.viewpoint().eye() - framed.eye()).length() < 1e-6);
    CHECK(orbit.viewpoint().field_of_view == framed.field_of_view);
}

TEST_CASE("a walk goes round a trunk") {
    const detail::WorldSceneGraph picture =
        from_scratch(plant_yaml(cell_scene("{kind: stem, length: 9, radius: 0.4}", "[]")));
    detail::Walker walker(picture, detail::viewpoint_of({{0.1, 2, 3}, {0.1, 2, 0}}), 1);
    for (int step = 0; step < 50; ++step) {
        walker.step(0.1, 0);
        CHECK(std::hypot(walker.viewpoint().eye().x(), walker.viewpoint().eye().z()) > 0.7);
    }
    CHECK(walker.viewpoint().eye().z() < -2);
}

TEST_CASE("every shipped scene has a thumbnail") {
    for (const ShippedScene& scene : shipped_scenes()) {
        CAPTURE(scene.name);
        CHECK(exists(scene.path.parent_path().parent_path() / "thumbnails" / (scene.name + ".jpg")));
    }
}

TEST_CASE("a saved file is noticed once it has stopped changing") {
    const TemporaryFolder folder;
    const std::vector files{folder.write("a", "1")};
    detail::FileWatch watch;
    CHECK_FALSE(watch.has_news(files));
    folder.write("a", "");
    CHECK_FALSE(watch.has_news(files));
    folder.write("a", "22");
    CHECK_FALSE(watch.has_news(files));
    CHECK(watch.has_news(files));
    CHECK_FALSE(watch.has_news(files));
}

TEST_CASE("quality starts lower on software OpenGL, and steps down while frames are slow") {
    detail::QualityGovernor governor(true);
    governor.note_frame(Quality::medium, 2);
    CHECK(governor.for_motion() == Quality::medium);
    governor.note_frame(Quality::medium, 0.5);
    CHECK(governor.for_motion() == Quality::low);
    governor.note_frame(governor.for_still(), 0.02);
    CHECK(governor.for_motion() == Quality::medium);
    CHECK(detail::QualityGovernor(false).for_motion() == Quality::high);
}

TEST_CASE("plots of a long run keep a bounded number of points, over all of it") {
    detail::Plots plots;
    for (Tick tick = 0; tick <= 20'000; ++tick)
        plots.add({tick, static_cast<double>(tick), {{"m", "", 1.0}}});
    const std::vector<osg::Vec2d>& points = plots.plots().at(0).lines.at(0).points;
    CHECK(points.size() <= 2000);
    CHECK(points.at(100).x() < 5000);
    CHECK(points.back().x() == 20'000);
}

}  // namespace
}  // namespace meristem::test

#include <meristem/viewer/detail/colouring.h>

#include "support/pictures.h"
#include "support/worlds.h"

namespace meristem::test {
namespace {

constexpr int frame_width = 480;
constexpr int frame_height = 272;

World crowded_orchard() {
    return grow_shipped("orchard", {.ticks = 70, .set = {{"trees", "144"}}});
}

// Of 255, in the square of 8 pixels where they differ most.
double worst_difference(const Pixels& a, const Pixels& b) {
    std::vector<double> sums(a.size() / 64);
    for (std::size_t i = 0; i < a.size(); ++i) {
        const std::size_t square = i / 3 / frame_width / 8 * (frame_width / 8) + i / 3 % frame_width / 8;
        sums[3 * square + i % 3] += (a[i] - b[i]) / 64.0;
    }
    return std::max(std::ranges::max(sums), -std::ranges::min(sums));
}

TEST_CASE("far plants are impostors, near ones geometry, and those out of sight neither") {
    detail::WorldSceneGraph picture = from_scratch(crowded_orchard());
    CHECK(picture.prepare({detail::viewpoint_of({{0, 150, 400}, {}}), 16.0 / 9, 720}).as_impostors == 144);
    const detail::Lens within{detail::viewpoint_of({{0, 6, 30}, {0, 5, 0}}), 16.0 / 9, 720};
    const PlantsDrawn drawn = picture.prepare(within);
    CHECK(drawn.as_geometry > 10);
    CHECK(drawn.culled > 50);
    CHECK(drawn.as_geometry + drawn.as_impostors + drawn.culled == 144);
    CHECK(picture.prepare(within, {.full_detail = true}).as_geometry == 144);
    CHECK(picture.prepare({detail::viewpoint_of({{0, 6, 100}, {0, 6, 200}}), 1, 720}).culled == 144);
}

TEST_CASE("an impostor is painted again only when its tree, or the view of it, has changed enough") {
    World world = crowded_orchard();
    world.run_to(200);
    detail::WorldSceneGraph picture = from_scratch(world);
    const auto painted_after_tick = [&] {
        world.tick();
        picture.apply(detail::describe_changes(world));
        return prepare(picture).impostors_painted;
    };
    CHECK(painted_after_tick() == 0);
    Plant& tree = world.plant(PlantId{70});
    tree.remove_branch(tree.limbs()[1000].id());
    CHECK(painted_after_tick() == 0);
    tree.remove_branch(tree.limbs()[5].id());
    CHECK(painted_after_tick() == 1);

    const auto painted_from = [&](double x) {
        return picture.prepare({detail::viewpoint_of({{x, 150, 300}, {}}), 16.0 / 9, 720}).impostors_painted;
    };
    painted_from(100);
    CHECK(painted_from(102) == 0);
    CHECK(painted_from(140) == 144);
}

TEST_CASE("with levels of detail, a picture looks nearly as it does without") {
    detail::Offscreen screen(frame_width, frame_height);
    World world = grow_shipped("forest", {.set = {{"trees", "30"}, {"years", "14"}}});
    for (const std::string colour_by : {"", "order"}) {
        detail::prepare_colouring(world, colour_by);
        detail::WorldSceneGraph picture(colour_by);
        picture.add_all(world);
        const Camera camera{{20, 25, 70}, {0, 8, 0}};
        REQUIRE(screen.prepare(picture, camera).as_impostors >= 25);
        const Pixels usual = pixels(screen, picture, camera);
        CHECK(worst_difference(usual, pixels(screen, picture, camera, true)) < 40);
        detail::WorldSceneGraph bare = from_scratch(plant_shipped("forest", {.set = {{"trees", "30"}}}));
        CHECK(worst_difference(usual, pixels(screen, bare, camera)) > 80);
    }
}

TEST_CASE("culling leaves out nothing that would show") {
    detail::Offscreen screen(frame_width, frame_height);
    detail::WorldSceneGraph picture =
        from_scratch(grow_shipped("orchard", {.ticks = 70, .set = {{"trees", "25"}}}));
    const Camera camera{{3, 5, 5}, {20, 6, -8}};
    REQUIRE(screen.prepare(picture, camera).culled > 10);
    CHECK(worst_difference(pixels(screen, picture, camera), pixels(screen, picture, camera, true)) < 15);
}

TEST_CASE("a removed plant leaves neither its impostor nor its shadow") {
    detail::Offscreen screen(frame_width, frame_height);
    World world = crowded_orchard();
    const Camera camera{{0, 100, 260}, {}};
    detail::WorldSceneGraph picture;
    picture.add_all(world);
    const Pixels before = pixels(screen, picture, camera);
    world.remove_plant(PlantId{138});
    world.settle();
    picture.apply(detail::describe_changes(world));
    detail::WorldSceneGraph rebuilt;
    rebuilt.add_all(world);
    const Pixels after = pixels(screen, picture, camera);
    CHECK(differences(after, before) > 200);
    CHECK(differences(after, pixels(screen, rebuilt, camera)) < 20);
}

TEST_CASE("a hill hides what stands behind it") {
    detail::Offscreen screen(160, 120);
    const auto frame = [&](const std::string& hill, const std::string& colour) {
        detail::WorldSceneGraph picture = from_scratch(plant_yaml(
            "terrain: " + hill +
            " * exp(-(z - 6) ^ 2 / 4)\nspecies: {s: {start: {kind: stem, length: 3, radius: 1, colour: " +
            colour + "}}}"));
        return pixels(screen, picture, Camera{{0, 2, 20}, {0, 2, 0}});
    };
    CHECK(differences(frame("0", "red"), frame("0", "blue")) > 500);
    CHECK(differences(frame("8", "red"), frame("8", "blue")) == 0);
}

TEST_CASE("the usual camera stays above a slope that rises towards it") {
    detail::Offscreen screen(160, 120);
    const auto frame = [&](const std::string& colour) {
        detail::WorldSceneGraph picture = from_scratch(plant_yaml(
            "terrain: z\nspecies: {s: {start: {kind: stem, radius: 0.3, colour: " + colour + "}}}"));
        return pixels(screen, picture);
    };
    CHECK(differences(frame("red"), frame("blue")) > 2000);
}

TEST_CASE("lobes cut into a leaf, and bands darken bark") {
    detail::Offscreen screen(200, 200);
    const auto frame = [&](const std::string& keys) {
        detail::WorldSceneGraph picture =
            from_scratch(plant_yaml("species: {s: {start: {kind: woody_stem, length: 2, radius: 0.2, colour: "
                                    "white, leaves: 6, leaf_size: 1, " +
                                    keys + "}}}"));
        return pixels(screen, picture);
    };
    const Pixels plain = frame("leaf_lobes: 4");
    CHECK(differences(plain, frame("leaf_lobes: 0")) == 0);
    for (const char* keys : {"leaf_lobes: 4, leaf_lobe_depth: 0.6", "bark_bands: 1", "bark_furrows: 1"})
        CHECK(differences(plain, frame(keys)) > 300);
}

}  // namespace
}  // namespace meristem::test

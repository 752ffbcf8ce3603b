#include <meristem/viewer/detail/colouring.h>

#include "support/pictures.h"
#include "support/worlds.h"

#include <fmt/format.h>

#include <valarray>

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
        CHECK(worst_difference(usual, pixels(screen, picture, camera, {.full_detail = true})) < 40);
        detail::WorldSceneGraph bare = from_scratch(plant_shipped("forest", {.set = {{"trees", "30"}}}));
        CHECK(worst_difference(usual, pixels(screen, bare, camera)) > 80);
    }
}

// Of each channel, from 0 to 255, over the rows from `bottom` up.
osg::Vec3 mean_colour(const Pixels& image, std::size_t bottom) {
    osg::Vec3d sum;
    for (std::size_t i = 3 * bottom * frame_width; i < image.size(); ++i)
        sum[static_cast<int>(i % 3)] += image[i];
    return sum / static_cast<double>((frame_height - bottom) * frame_width);
}

TEST_CASE("trees keep their cover and colour, whether their crowns or all of them are painted") {
    detail::Offscreen screen(frame_width, frame_height);
    const detail::FrameSettings usual{.quality = Quality::medium};
    for (const auto& [name, years, near_field] :
         {std::tuple{"betula-pendula", 22, 20.0}, {"picea-abies", 37, 35.0}}) {
        const std::string species = name;
        CAPTURE(species);
        detail::WorldSceneGraph picture = from_scratch(grow_yaml(fmt::format(
            "include: {0}\nuntil: {1}\nplants: {{species: {0}, count: 4, layout: row, spacing: 4}}", species,
            years)));
        detail::WorldSceneGraph nothing;
        const auto compare = [&](const Camera& camera, detail::Solid solid) {
            REQUIRE(screen.prepare(picture, camera, usual).as_impostors == 4);
            REQUIRE(picture.plants()[PlantId{1}].geometry().share() == solid);
            // Above the horizon, only the trees differ from the empty picture.
            const auto colour = [&](detail::WorldSceneGraph& shown, bool full_detail) {
                return mean_colour(
                    pixels(screen, shown, camera, {.quality = Quality::medium, .full_detail = full_detail}),
                    frame_height / 4);
            };
            const osg::Vec3 painted = colour(picture, false);
            const osg::Vec3 drawn = colour(picture, true);
            const osg::Vec3 sky = colour(nothing, false);
            for (int channel = 0; channel < 3; ++channel)
                CHECK(painted[channel] - sky[channel] ==
                      doctest::Approx(drawn[channel] - sky[channel]).epsilon(0.1));
        };
        compare({{0, 1, 17}, {0, 4, 0}, near_field}, detail::Solid::stout_wood);
        compare({{0, 1, 90}, {0, 5, 0}, 7}, detail::Solid::none);
    }
}

TEST_CASE("a trunk has the same markings painted as it has drawn, and a near one is never painted") {
    detail::Offscreen screen(frame_width, frame_height);
    // The many small leaves crowd the picture.
    detail::WorldSceneGraph picture = from_scratch(plant_yaml(R"(
species:
  s:
    look: {old_radius: 0.1, old_height: 4, old_colour: black}
    start:
      {kind: woody_stem, length: 8, radius: 0.2, colour: white, bark_bands: 1,
       sprout: {kind: stem, length: 0.001, radius: 0.001, leaves: 50, leaf_size: 0.01, repeat: 2500}}
)"));
    const Camera far{{0, 4, 60}, {0, 4, 0}, 7.5};
    const auto down_the_trunk = [&](bool full_detail) {
        const Pixels image =
            pixels(screen, picture, far, {.quality = Quality::medium, .full_detail = full_detail});
        std::valarray<double> greens(frame_height / 2 - 4);
        for (std::size_t i = 0; i < 8 * greens.size(); ++i)
            greens[i / 8] += image[3 * ((4 + i / 4) * frame_width + frame_width / 2 - 2 + i % 4) + 1] / 8.0;
        return greens;
    };
    const std::valarray<double> painted = down_the_trunk(false);
    REQUIRE(picture.plants().front().geometry().share() == detail::Solid::none);
    const std::valarray<double> drawn = down_the_trunk(true);
    CHECK(drawn.max() - drawn.min() > 150);
    CHECK(std::abs(painted - drawn).sum() / static_cast<double>(drawn.size()) < 12);

    for (const Quality quality : {Quality::low, Quality::medium, Quality::high}) {
        screen.prepare(picture, Camera{{0, 1.65, 7}, {0, 3, 0}, 50}, {.quality = quality});
        CHECK(picture.plants().front().geometry().share() != detail::Solid::none);
    }
}

TEST_CASE("culling leaves out nothing that would show") {
    detail::Offscreen screen(frame_width, frame_height);
    detail::WorldSceneGraph picture =
        from_scratch(grow_shipped("orchard", {.ticks = 70, .set = {{"trees", "25"}}}));
    const Camera camera{{3, 5, 5}, {20, 6, -8}};
    REQUIRE(screen.prepare(picture, camera).culled > 10);
    CHECK(worst_difference(pixels(screen, picture, camera),
                           pixels(screen, picture, camera, {.full_detail = true})) < 15);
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
    // Its neighbours are not painted again for a slight change in their light.
    CHECK(worst_difference(after, before) > 25);
    CHECK(worst_difference(after, pixels(screen, rebuilt, camera)) < 8);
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

#include "support/pictures.h"
#include "support/worlds.h"

#include <numeric>

namespace meristem::test {
namespace {

constexpr int side = 200;

// The green at the middle of the picture, where the camera's target is.
int green_at_target(const Pixels& image) {
    return image[3 * (side / 2 * side + side / 2) + 1];
}

TEST_CASE("a ball's shadow falls where the sun puts it, on the ground and on another plant") {
    detail::Offscreen screen(side, side);
    const std::string ball =
        "{kind: stem, length: 4, radius: 0, sprout: {kind: fruit, radius: 0.5, sepals: 0}}";
    detail::WorldSceneGraph picture = from_scratch(plant_yaml(cell_scene(ball, "[]")));
    for (const double hour : {9.0, 15.0}) {
        const osg::Vec3 sun = detail::Daylight(hour).sun;
        CHECK((sun.x() > 0) == (hour > 12));
        const Vec3 spot = Vec3{sun.x(), 0, sun.z()} * (-4.5 / sun.y());
        const auto green = [&](const Vec3& at, Quality quality) {
            return green_at_target(pixels(screen, picture, Camera{at + Vec3{0, 2, -3}, at},
                                          {.light = detail::Daylight(hour), .quality = quality}));
        };
        for (const Quality quality : {Quality::low, Quality::medium, Quality::high})
            CHECK(green(spot, quality) < green({-spot.x, 0, spot.z}, quality) - 25);
    }

    const auto post_at_noon = [&](const std::string& start) {
        detail::WorldSceneGraph both =
            from_scratch(plant_yaml("{species: {a: {start: " + start +
                                    "}, b: {start: {kind: stem, length: 3, radius: 0.3, colour: white}}}, "
                                    "plants: [{species: a}, {species: b, at: [0, 0, -2.25]}]}"));
        // The sun is 33 degrees from the zenith, so the ball's shadow is at this height there.
        const Vec3 at{0, 4.5 - 1.95 / std::tan(33 * M_PI / 180), -1.95};
        return green_at_target(
            pixels(screen, both, Camera{at + Vec3{0, 0, 5}, at}, {.light = detail::Daylight(12)}));
    };
    CHECK(post_at_noon(ball) < post_at_noon("{kind: apex}") - 25);
}

TEST_CASE("pictures have the sun of the scene's radiation, unless they are given an hour") {
    const std::string ball =
        "{kind: stem, length: 4, radius: 0, sprout: {kind: fruit, radius: 0.5, sepals: 0}}";
    const World world = plant_yaml(cell_scene(ball, "[]") + "radiation: {beam: {zenith: 45, azimuth: 30}}");
    detail::Offscreen screen(side, side);
    detail::WorldSceneGraph picture = from_scratch(world);
    const auto green_to_south_south_west = [&](const Lighting& lighting) {
        const Vec3 spot = Vec3{-0.5, 0, std::sqrt(0.75)} * 4.5;
        detail::FrameSettings settings;
        settings.follow(lighting, 0, world.sun());
        return green_at_target(pixels(screen, picture, Camera{spot + Vec3{0, 2, 3}, spot}, settings));
    };
    CHECK(green_to_south_south_west({}) < green_to_south_south_west({.hour = 10}) - 25);
}

TEST_CASE("a cylinder's shadow ends where its flat top puts it, at every quality") {
    detail::Offscreen screen(side, side);
    detail::WorldSceneGraph picture =
        from_scratch(plant_yaml(cell_scene("{kind: apex}", "[]") +
                                "shapes: {pot: {cylinder: {radius: 2, height: 3}, colour: white}}"));
    const detail::Daylight light(12);
    // At noon the sun is 33 degrees from the zenith, towards +z. A dome would reach 0.38 farther.
    const double end = -2 - 3 * std::tan(33 * M_PI / 180);
    for (const Quality quality : {Quality::low, Quality::high}) {
        const auto green = [&](double z) {
            return green_at_target(pixels(screen, picture, Camera{{0, 2, z - 3}, {0, 0, z}},
                                          {.light = light, .quality = quality}));
        };
        CHECK(green(end + 0.15) < green(end - 0.15) - 25);
    }
}

TEST_CASE("night is dark, haze pales the distance, and a scene's day passes with its time") {
    detail::Offscreen screen(side, side);
    detail::WorldSceneGraph picture = from_scratch(grow_shipped("stochastic-tree"));
    const auto mean = [&](const detail::FrameSettings& settings) {
        const Pixels image = pixels(screen, picture, Camera{{0, 8, 40}, {0, 5, 0}}, settings);
        return std::accumulate(image.begin(), image.end(), 0.0) / static_cast<double>(image.size());
    };
    CHECK(mean({.light = detail::Daylight(0)}) < 0.4 * mean({}));
    CHECK(mean({.haze = 5}) > mean({}) + 5);
    const Scene scene = Scene::parse("{params: {}, view: {hour: 18, day: 8}}", builtin_registry());
    CHECK(scene.lighting().hour_at(4) == 6);
    CHECK(error_of([] { std::ignore = plant_yaml("params: {}\nview: {hour: 25}"); }) ==
          "scene:2:14: hour must be from 0 to 24");
}

TEST_CASE("wind moves the picture to where picking expects it, and writes no transforms") {
    detail::Offscreen screen(side, side);
    detail::WorldSceneGraph picture = from_scratch(
        plant_yaml(cell_scene("{kind: stem, length: 0.25, radius: 0.02, repeat: 40, colour: black}", "[]")));
    const std::vector<unsigned> before = upload_counts(picture);
    REQUIRE_FALSE(before.empty());
    const Vec3 calm{0, 9, 0};
    const auto green = [&](const Vec3& at, float wind) {
        return green_at_target(
            pixels(screen, picture, Camera{at + Vec3{0, 0, 3}, at}, {.wind = wind, .seconds = 1}));
    };
    CHECK(green(calm, 0) < 80);
    CHECK(green(calm, 3) > 150);
    const osg::Vec3 blown = picture.wind().swayed({0, 9, 0}, 0);
    CHECK(green({blown.x(), blown.y(), blown.z()}, 3) < 80);
    CHECK(upload_counts(picture) == before);
}

}  // namespace
}  // namespace meristem::test

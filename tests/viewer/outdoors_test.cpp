#include "support/pictures.h"
#include "support/worlds.h"

namespace meristem::test {
namespace {

using appearance::Ground;

constexpr std::size_t outdoor_side = 160;

// A wide, even layer of leaves, from 4 to 6 above the ground, on stems too thin to matter.
std::string canopy(double leaf_size) {
    return "species: {s: {start: {kind: woody_stem, length: 4, radius: 0.0001, sprout: {kind: woody_stem, "
           "length: 0.25, radius: 0.0001, "
           "roll: 'uniform(0, 360)', leaves: 2, leaf_size: " +
           std::to_string(leaf_size) +
           ", repeat: 8}}}}\n"
           "plants: {species: s, count: 625, layout: grid, spacing: 1.6}";
}

float sky_at(const detail::WorldSceneGraph& picture, float x, float y) {
    return picture.illumination().sky().openness_at({x, y, 0}).x;
}

TEST_CASE("the sky's light falls off with the leaves above a place, as Beer's law has it") {
    const detail::WorldSceneGraph picture = from_scratch(plant_yaml(canopy(0.7)));
    double leaf_area = 0;
    for (const detail::WorldPart& piece : picture.plants().front().pieces())
        leaf_area += piece.form == Form::blade ? piece.area() : 0;
    // For leaves that face all ways under an even sky, the coefficient is about 0.8 (Campbell and Norman
    // 1998).
    const double depth = -std::log(sky_at(picture, 0, 1));
    CHECK(depth / (leaf_area / 1.6 / 1.6) == doctest::Approx(0.8).scale(0).epsilon(0.2));
    CHECK(sky_at(picture, 0, 6) > sky_at(picture, 0, 3) + 0.2);
    CHECK(sky_at(picture, 0, 9) > 0.97);
}

TEST_CASE("a gap lets the sky in as soon as it is cut, and a tick that changes nothing reckons nothing") {
    World world = plant_yaml(canopy(1));
    detail::WorldSceneGraph picture = from_scratch(world);
    const auto after_tick = [&] {
        world.tick();
        picture.follow(world);
        prepare(picture);
        return picture.illumination().revision();
    };
    const std::size_t revision = after_tick();
    CHECK(after_tick() == revision);
    const float shaded = sky_at(picture, 0, 1);
    for (const Plant* plant : world.plants()) {
        if (norm(plant->position()) < 6) world.remove_plant(plant->id());
    }
    CHECK(after_tick() > revision);
    CHECK(sky_at(picture, 0, 1) > shaded + 0.3);
}

TEST_CASE("the sky's light is the same everywhere, whether it followed a cut or was reckoned afresh") {
    World world = grow_shipped("orchard", {.ticks = 60, .set = {{"trees", "400"}}});
    detail::WorldSceneGraph picture = from_scratch(world);
    const detail::WorldSceneGraph before = from_scratch(world);
    world.remove_plant(PlantId{210});
    world.settle();
    picture.follow(world);
    prepare(picture);
    const detail::WorldSceneGraph afresh = from_scratch(world);
    const detail::SkyLight::Grid& grid = picture.illumination().sky().grid();
    std::size_t changed = 0;
    std::size_t wrong = 0;
    for (int column = 0; column < grid.size.x * grid.size.z; ++column) {
        const auto place =
            grid.corner +
            (detail::shading::vec3(column % grid.size.x, 1, column / grid.size.x) + 0.5F) * grid.cell;
        const auto light = picture.illumination().sky().openness_at(place);
        changed += light != before.illumination().sky().openness_at(place) ? 1U : 0U;
        wrong += light != afresh.illumination().sky().openness_at(place) ? 1U : 0U;
    }
    CHECK(changed > 5);
    CHECK(wrong == 0);
}

TEST_CASE("the ground is grass in the open and litter under a canopy, where the eye opens to the shade") {
    detail::Offscreen screen(outdoor_side, outdoor_side);
    detail::WorldSceneGraph picture = from_scratch(plant_yaml(canopy(1.2)));
    const auto ground_at = [&](double x) {
        return colour_at_target(pixels(screen, picture, Camera{{x, 3, 4}, {x, 0, 0}, 60}), outdoor_side,
                                outdoor_side);
    };
    const osg::Vec3 grass = ground_at(35);
    const float in_the_open = picture.illumination().light().exposure;
    CHECK(grass.y() > 1.1F * grass.x());
    const osg::Vec3 litter = ground_at(0);
    CHECK(litter.y() < 1.02F * litter.x());
    CHECK(litter.y() < 0.7F * grass.y());
    CHECK(picture.illumination().light().exposure > 2 * in_the_open);
    CHECK(picture.outdoors().shows_undergrowth());
    screen.prepare(picture, Camera{{0, 3, 4}, {}}, {.setting = {Ground::lawn}});
    CHECK_FALSE(picture.outdoors().shows_undergrowth());
}

TEST_CASE("the soil is cut away to show roots, on a slope too, unless the scene says otherwise") {
    detail::Offscreen screen(outdoor_side, outdoor_side);
    for (const std::string terrain : {"", "terrain: 0.2 * x\n"}) {
        detail::WorldSceneGraph picture = from_scratch(plant_yaml(
            terrain +
            cell_scene("[{kind: stem}, {kind: root, turn: 180, length: 2, radius: 0.1, colour: blue}]",
                       "[]")));
        const auto colour = [&](double x, std::optional<bool> cutaway) {
            return colour_at_target(
                pixels(screen, picture, Camera{{x, 1, 8}, {x, -1, 0}}, {.setting = {.cutaway = cutaway}}),
                outdoor_side, 3);
        };
        CHECK(colour(0, std::nullopt).z() > colour(0, std::nullopt).x() + 40);
        CHECK(colour(1, std::nullopt).x() > colour(1, std::nullopt).y());
        CHECK(colour(0, false).y() > colour(0, false).z() + 30);
    }
}

TEST_CASE("a person stands by a tall plant and a rule by a small one, in the scene's unit of length") {
    const detail::WorldSceneGraph picture =
        from_scratch(plant_yaml(cell_scene("{kind: stem, length: 8, radius: 0.01}", "[]")));
    const auto figure = [&](double metre) { return detail::scale_figure(picture.figures(), {}, {}, metre); };
    for (const double metre : {1.0, 2.0}) {
        double top = 0;
        for (const Part& part : figure(metre).parts)
            top = std::max(top, (part.base + part.orientation.heading() * part.length).y);
        CHECK(top == doctest::Approx(1.75 * metre));
    }
    const detail::ScaleFigure rule = figure(100);
    CHECK(rule.label == "Each band is 1 cm");
    CHECK(rule.parts.front().length == doctest::Approx(1));
    CHECK(rule.parts.back().base.y == doctest::Approx(8));
}

}  // namespace
}  // namespace meristem::test

#include <meristem/viewer/detail/textures/foliage.h>

#include "support/pictures.h"
#include "support/worlds.h"

namespace meristem::test {
namespace {

using detail::DrawnPart;

constexpr std::size_t view_side = 160;

std::string tree_with(const std::string& start, const std::string& look = "{}") {
    return "species: {s: {look: " + look + ", start: " + start + "}}\n";
}

osg::Vec3 colour_seen(detail::Offscreen& screen, const World& world, const Camera& camera,
                      std::size_t square = 9) {
    detail::WorldSceneGraph picture = from_scratch(world);
    return colour_at_target(pixels(screen, picture, camera), view_side, square);
}

// The distance from a point to the surface of a tube as it is drawn, negative inside.
float above_surface(const osg::Vec3& point, const DrawnPart& tube) {
    float least = HUGE_VALF;
    for (int step = 0; step <= 1000; ++step) {
        const float along = static_cast<float>(step) / 1000;
        least = std::min(least, (point - tube.centre(along)).length() -
                                    tube.piece.shape.x() * std::lerp(1.0F, tube.piece.shape.y(), along));
    }
    return least;
}

TEST_CASE("an axis has neither a kink nor a step from limb to limb, unless its look keeps them") {
    const std::string zigzag =
        "{kind: woody_stem, length: 0.5, radius: 0.05, turn: 25, roll: 137, repeat: 4, sprout: {kind: "
        "woody_stem, radius: 0.03, turn: 30}}";
    for (const bool curves : {true, false}) {
        const World world = plant_yaml(tree_with(zigzag, curves ? "{}" : "{curves: false}"));
        const detail::WorldSceneGraph picture = from_scratch(world);
        const detail::Axes axes = picture.plants().front().axes();
        for (const Limb* limb : limbs(world)) {
            if (limb->parent() == nullptr) continue;
            const DrawnPart below = axes.shaft(limb->parent()->id().slot);
            const DrawnPart above = axes.shaft(limb->id().slot);
            CHECK((below.centre(1) - above.centre(0)).length() < 1e-5);
            CHECK(((below.tangent(1) - above.tangent(0)).length() < 1e-3) == curves);
            if (curves)
                CHECK(below.piece.shape.x() * below.piece.shape.y() ==
                      doctest::Approx(above.piece.shape.x()));
        }
    }
}

TEST_CASE("a bough swells at its collar, and the foot into buttresses that go down into the ground") {
    const World world = plant_yaml(
        tree_with("{kind: woody_stem, length: 2, radius: 0.2, root_flare: 0.6, colour: black, sprout: "
                  "[{kind: woody_stem, radius: 0.2, colour: black},"
                  " {kind: woody_stem, lateral: true, turn: 90, length: 2, radius: 0.06, colour: black}]}") +
        "view: {ground: plain}");
    detail::Offscreen screen(view_side, view_side);
    detail::WorldSceneGraph picture = from_scratch(world);
    // In the world's lengths, along the middle row or column of a view that is 1 across.
    const auto thickness = [&](const Vec3& at, bool is_upright) {
        const Pixels image = pixels(screen, picture, Camera{at + Vec3{0, 0, 20}, at, 2.865},
                                    {.quality = Quality::low, .setting = {appearance::Ground::plain}});
        double dark = 0;
        for (std::size_t i = 0; i < view_side; ++i)
            dark +=
                image[3 * (is_upright ? view_side / 2 * view_side + i : i * view_side + view_side / 2) + 2] <
                        110
                    ? 1
                    : 0;
        return dark / view_side;
    };
    CHECK(thickness({0, 1.4, 0}, true) == doctest::Approx(0.4).epsilon(0.07));
    CHECK(thickness({0, 0.05, 0}, true) > 0.55);
    CHECK(thickness({-1.2, 2, 0}, false) == doctest::Approx(0.12).epsilon(0.02));
    CHECK(thickness({-0.23, 2, 0}, false) > 0.135);
    CHECK(picture.plants().front().axes().shaft(limbs(world).front()->id().slot).start ==
          DrawnPart::Start::sunk);
}

TEST_CASE("a cut shows pale wood, dead wood is grey, and old bark forms on thick wood near the foot") {
    detail::Offscreen screen(view_side, view_side);
    const std::string post = "{kind: woody_stem, length: 4, radius: 0.2, colour: '#703818'}";
    World world = plant_yaml(tree_with(post));
    const Camera from_above{{0, 7, 0.5}, {0, 3, 0}};
    const osg::Vec3 bark = colour_seen(screen, world, from_above);
    first_plant(world).cut(limbs(world).front()->id(), 0.75);
    world.settle();
    CHECK(colour_seen(screen, world, from_above).z() > bark.z() + 60);

    const auto at_height = [&](const std::string& scene, double y) {
        return colour_seen(screen, plant_yaml(scene), {{0, y, 4}, {0, y, 0}}, 21);
    };
    const osg::Vec3 living = at_height(tree_with(post), 3);
    const osg::Vec3 dead = at_height(
        "species: {s: {limbs: {snag: {extends: woody_stem, attributes: {dead: 1}}}, start: {kind: snag, "
        "length: 4, radius: 0.2, colour: '#703818'}}}",
        3);
    CHECK(dead.x() - dead.z() < (living.x() - living.z()) / 2);

    const std::string birch = "{old_radius: 0.1, old_height: 3, old_colour: black}";
    const auto white_post = [&](const std::string& radius) {
        return tree_with("{kind: woody_stem, length: 4, colour: white, radius: " + radius + "}", birch);
    };
    CHECK(at_height(white_post("0.2"), 0.8).y() < 100);
    CHECK(at_height(white_post("0.2"), 3.5).y() > 170);
    CHECK(colour_seen(screen, plant_yaml(white_post("0.05")), {{0, 0.8, 1}, {0, 0.8, 0}}, 21).y() > 170);
}

TEST_CASE("a mask of leaves or needles covers the same share of its card at every level") {
    using detail::shading::Foliage;
    const Foliage spray{
        .kind = Foliage::Kind::spray, .widths = {0, 0.4, 0.4, 0}, .stalk = 0.15F, .size = {4, 8}};
    const Foliage needles{.kind = Foliage::Kind::needles, .size = {1.6F, 12}};
    for (const auto& [foliage, cover] :
         {std::pair{spray, Foliage::spray_cover}, {needles, Foliage::needle_cover}}) {
        const auto mask = detail::shading::foliage_texels(foliage);
        for (const float level : {0.0F, 2.0F, 4.0F, 9.0F}) {
            constexpr int count = 200;
            double solid = 0;
            for (int row = 0; row < count; ++row) {
                for (int column = 0; column < count; ++column)
                    solid +=
                        mask->at((detail::shading::vec2(column, row) + 0.5F) / float{count}, level).a >= 0.5F
                            ? 1
                            : 0;
            }
            CHECK(solid / count / count == doctest::Approx(cover).scale(0).epsilon(0.1));
        }
    }
}

TEST_CASE("a large blade becomes a spray of life-size leaves, or needles, with the blade's area") {
    const std::string twig =
        "{kind: woody_stem, leaves: 1, leaf_size: 0.5, leaf_breadth: 0.5, leaf_widest: 0.5}";
    const auto card = [&](const std::string& look) {
        const detail::WorldSceneGraph picture = from_scratch(plant_yaml(tree_with(twig, look)));
        const detail::PlantDrawable& plant = picture.plants().front();
        const detail::WorldPart piece =
            *std::ranges::find(plant.pieces(), detail::Style::card, &detail::WorldPart::style);
        return std::pair(piece, std::get<detail::shading::Foliage>(plant.dress(piece.material).material));
    };
    const auto [blade, whole] = card("{}");
    const auto [spray, leaves] = card("{leaf_length: 0.06}");
    const auto [comb, needles] = card("{leaf_length: 0.02, needles: true}");
    CHECK(blade.length / whole.size.y == doctest::Approx(0.5).epsilon(0.2));
    CHECK(spray.length / leaves.size.y == doctest::Approx(0.06).scale(0).epsilon(0.2));
    CHECK(comb.length / needles.size.y == doctest::Approx(0.02).scale(0).epsilon(0.35));
    CHECK(spray.area() == doctest::Approx(blade.area()));
    CHECK(comb.area() == doctest::Approx(blade.area()));
}

TEST_CASE("a leaf with the sun behind it is brighter than one in the shade") {
    detail::Offscreen screen(view_side, view_side);
    const std::string plant = tree_with(
        "{kind: stem, length: 3, radius: 0.001, sprout: {kind: leaf, pitch: 90, droop: 0, length: 1}}");

    const Camera from_below{{0.05, 1, -0.4}, {0, 3, -0.4}};
    const std::string roof = "shapes: {roof: {box: {at: [0, 5, 0], size: [9, 0.1, 9]}, colour: white}}";
    CHECK(colour_seen(screen, plant_yaml(plant), from_below).y() >
          colour_seen(screen, plant_yaml(plant + roof), from_below).y() + 25);
}

TEST_CASE("an insect stands on the curve as drawn, not on the straight limb") {
    World world = plant_yaml(
        "species: {s: {start: {kind: stem, radius: 0.02, turn: 40, repeat: 3}}}\n"
        "insects: {mite: {shape: egg, size: 0.002, strategy: still, release: {count: 12, place: anywhere}}}");
    world.tick();
    const detail::WorldSceneGraph picture = from_scratch(world);
    const std::span<const detail::WorldPart> eggs = picture.figures()[1]->pieces();
    REQUIRE(eggs.size() == 12);
    float farthest_from_limb = 0;
    for (std::size_t i = 0; i < eggs.size(); ++i) {
        const Insect& insect = *world.insects()[i];
        CHECK(std::abs(above_surface(
                  eggs[i].base, picture.plants().front().axes().shaft(insect.limb().id().slot))) < 0.002);
        farthest_from_limb =
            std::max(farthest_from_limb, (eggs[i].base - detail::to_float(insect.position())).length());
    }
    CHECK(farthest_from_limb > 0.05);
}

TEST_CASE("an insect on a drooping leaf is on its blade") {
    World world = plant_yaml(
        "species: {s: {start: {kind: leaf, length: 1, droop: 90, cup: 0}}}\n"
        "insects: {mite: {shape: egg, size: 0.002, strategy: still, release: {count: 12, place: anywhere}}}");
    world.tick();
    detail::WorldSceneGraph picture = from_scratch(world);
    detail::Offscreen screen(view_side, view_side);
    const std::span<const detail::WorldPart> pieces = picture.figures()[1]->pieces();
    for (const detail::WorldPart& egg : std::vector(pieces.begin(), pieces.end())) {
        // From above its back, and so closely that a gap of a fiftieth of the leaf would put the eye inside
        // it.
        const osg::Vec3 eye = egg.base + egg.rotate({0.01F, 0.01F, 0.02F});
        const osg::Vec3 beside = egg.base + egg.rotate({0, -0.004F, 0});
        const osg::Vec3 colour = colour_at_target(
            pixels(screen, picture, Camera{{eye.x(), eye.y(), eye.z()}, {beside.x(), beside.y(), beside.z()}},
                   {.setting = {appearance::Ground::plain}}),
            view_side);
        CHECK(colour.y() > colour.z() + 30);
    }
}

}  // namespace
}  // namespace meristem::test

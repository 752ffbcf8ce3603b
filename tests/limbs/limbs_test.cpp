#include <meristem/limbs/leaf.h>
#include <meristem/limbs/stem.h>

#include "support/worlds.h"

#include <algorithm>

namespace meristem::test {
namespace {

std::vector<Part> parts_of(const Limb& limb) {
    Sketch sketch;
    limb.draw(sketch);
    return sketch.parts();
}

long count_of(Form form, const Limb& limb) {
    return std::ranges::count(parts_of(limb), form, &Part::form);
}

TEST_CASE("a limb scales, changes colour, and gains and drops leaves") {
    World world;
    Plant& plant = world.add_plant(bare_stem());
    auto& stem = dynamic_cast<Stem&>(plant.edit(plant.root()->id()));
    stem.scale(2);
    stem.scale_length(3);
    stem.taper = 0.5;
    CHECK(stem.length() == 6);
    CHECK(stem.tip_radius() == 0.05);

    stem.set_colour({0, 1, 0});
    stem.blend_colour({1, 0, 0}, 0.25);
    CHECK(parts_of(stem) ==
          std::vector<Part>{{.length = 6, .radius = 0.1, .taper = 0.5, .colour = {0.25, 0.75, 0}}});

    CHECK_FALSE(stem.has_leaves());
    stem.add_leaves(2);
    stem.add_leaves(3);
    stem.set_leaf_size(1);
    const double first_leaf = parts_of(stem).at(1).length;
    stem.scale_leaves(2);
    stem.set_leaf_colour({1, 0, 0});
    CHECK(stem.leaf_count() == 5);
    CHECK(count_of(Form::blade, stem) == 5);
    CHECK(parts_of(stem).at(1).length == 2 * first_leaf);
    CHECK(parts_of(stem).at(1).colour.green == 0);
    stem.drop_leaves();
    CHECK(count_of(Form::blade, stem) == 0);
}

TEST_CASE("apices and buds have no length, and are still drawn") {
    const World world = plant_yaml(cell_scene("[{kind: apex}, {kind: bud}]", "[]"));
    CHECK(total_length(world) == 0);
    CHECK(count_of(Form::tube, *limbs(world)[0]) == 1);
    CHECK(count_of(Form::ovoid, *limbs(world)[1]) == 1);
}

TEST_CASE("a flower opens, drops its petals and swells") {
    World world =
        plant_yaml(cell_scene("{kind: flower, petals: 6, whorls: 2, sepals: 0, petal_length: 3}", "[]"));
    Limb& flower = first_plant(world).edit(limbs(world)[0]->id());
    // From the end of the line through the petal's control points.
    const auto spread = [&](double opening) {
        flower.set("opening", opening);
        const std::vector<Part> parts = parts_of(flower);
        const Part petal = *std::ranges::find(parts, Form::petal, &Part::form);
        Vec3 tip;
        for (const double pitch : {0.0, petal.droop / 2 + petal.patch.bow, petal.droop}) {
            tip = tip + (petal.orientation * Rotation::from({.pitch = pitch})).heading() * (petal.length / 3);
        }
        return std::hypot(tip.x, tip.z);
    };
    CHECK(count_of(Form::petal, flower) == 12);
    CHECK(spread(0) < 0.3);
    CHECK(spread(0.5) == Near{1.7, 0.7});
    CHECK(spread(1) > 2.7);
    flower.set("bell", 1);
    CHECK(spread(1) == Near{1.5, 0.3});

    flower.set("petals", 0);
    flower.set("ovary", 0.5);
    REQUIRE(parts_of(flower).size() == 1);
    CHECK(parts_of(flower)[0].radius == 0.5);
}

TEST_CASE("a fruit hangs from its nodding stalk, and a cell covers its length") {
    const World world =
        plant_yaml(cell_scene("[{kind: fruit, radius: 1, elongation: 1.5, stalk: 2, nod: 180}]", "[]"));
    const Part body = parts_of(*limbs(world)[0]).back();
    CHECK(body.length == 3);
    CHECK(body.orientation.heading() == NearPoint{{0, -1, 0}});
    const World cells = plant_yaml("species: {s: {start: {kind: cell, length: 2}}}");
    const Part bead = parts_of(*limbs(cells)[0]).at(0);
    CHECK(bead.base.y + bead.length / 2 == Near{1});
    CHECK(bead.length > 2);
}

TEST_CASE("a leaf's patch is as broad as its breadth says, at the place that it says") {
    for (const double widest : {0.36, 0.5, 0.62}) {
        const World world =
            plant_yaml(cell_scene("{kind: leaf, widest: " + std::to_string(widest) + "}", "[]"));
        const auto [w0, w1, w2, w3] = parts_of(*limbs(world)[0]).at(0).patch.widths;
        const auto width = [w1 = w1, w2 = w2](double t) { return 3 * t * (1 - t) * (w1 * (1 - t) + w2 * t); };
        CHECK(width(widest) == Near{1});
        CHECK(std::max(width(widest - 0.01), width(widest + 0.01)) < 1);
    }
}

TEST_CASE("a leaf is one blade, or pairs of leaflets on a stalk of its length") {
    const World world = plant_yaml(
        cell_scene("[{kind: leaf, length: 2, breadth: 0.3}, {kind: leaf, length: 2, leaflets: 12}]", "[]"));
    CHECK(parts_of(*limbs(world)[0]).at(0).radius == 0.3);
    CHECK(count_of(Form::blade, *limbs(world)[1]) == 24);
    double stalk = 0;
    for (const Part& part : parts_of(*limbs(world)[1])) stalk += part.form == Form::tube ? part.length : 0;
    CHECK(stalk == Near{2});
}

}  // namespace
}  // namespace meristem::test

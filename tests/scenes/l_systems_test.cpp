#include <meristem/framework/extrusion.h>

#include "support/words.h"

#include <algorithm>

namespace meristem::test {
namespace {

World after_steps(const std::string& scene, int steps, bool extrude = false) {
    return grow_shipped(scene, {.set = {{"steps", std::to_string(steps)}}, .extrude = extrude});
}

std::pair<double, double> extent(const World& world, const std::string& kind, double Vec3::*axis) {
    std::vector<double> places;
    for (const Limb* limb : limbs(world, kind))
        places.insert(places.end(), {limb->base().*axis, limb->tip().*axis});
    return {std::ranges::min(places), std::ranges::max(places)};
}

Vec3 end_of_axis(World& world) {
    const Limb* limb = first_plant(world).root();
    while (limb->next() != nullptr) limb = limb->next();
    return limb->tip();
}

TEST_CASE("koch") {
    for (int n = 0; n <= 4; ++n) {
        World world = after_steps("koch", n);
        CHECK(segments(world).count == 3 * std::pow(4, n));
        CHECK(segments(world).length == Near{3 * std::pow(4.0 / 3, n)});
        CHECK(end_of_axis(world) == NearPoint{{}});
    }
    const World world = grow_shipped("koch");
    double area = 0;
    for (const Limb* limb : limbs(world, "internode"))
        area += (limb->tip().x * limb->base().y - limb->base().x * limb->tip().y) / 2;
    CHECK(area == Near{0.6700, 5e-5});
    CHECK(extent(world, "internode", &Vec3::x).first == Near{-0.2887, 5e-5});
    CHECK(extent(world, "internode", &Vec3::x).second == Near{0.8660, 5e-5});
    CHECK(extent(world, "internode", &Vec3::y).first == Near{0});
    CHECK(extent(world, "internode", &Vec3::y).second == Near{1});
}

TEST_CASE("stylized-leaf") {
    for (int n = 0; n <= 5; ++n) {
        const World world = after_steps("stylized-leaf", n);
        CHECK(count(world, "apex") == std::pow(3, n));
        CHECK(count(world, "internode") == std::pow(3, n) - 1);
        CHECK(segments(world).highest == Near{std::pow(2, n + 1) - 1});
    }
    const World world = grow_shipped("stylized-leaf");
    CHECK(segments(world).length == Near{211});
    CHECK(extent(world, "apex", &Vec3::x).first == Near{-10.6066, 5e-5});
    CHECK(extent(world, "apex", &Vec3::x).second == Near{10.6066, 5e-5});
}

TEST_CASE("bush") {
    for (int n = 0; n <= 4; ++n) {
        World world = after_steps("bush", n);
        CHECK(segments(world).count == std::pow(5, n));
        CHECK(end_of_axis(world) == NearPoint{{0, std::pow(3, n), 0}});
    }
}

TEST_CASE("koch-growing") {
    World world = plant_shipped("koch-growing", {.extrude = true});
    const auto segments_of = [&](double length) {
        return std::ranges::count_if(values(world, "length", "segment"), [&](double value) {
            return value == Near{length, 5e-7};
        });
    };
    while (world.ticks() < 27) {
        world.tick();
        CHECK(end_of_axis(world) == NearPoint{{1, 0, 0}});
        if (world.ticks() != 22) continue;
        CHECK(segments(world).count == 16);
        CHECK(segments(world).length == Near{1.777778, 5e-7});
        CHECK(extruded_triangle_count(world) == 425);
    }
    CHECK(segments_of(0.014815) == 32);
    CHECK(segments_of(0.048148) == 32);
    CHECK(segments(world).length == Near{2.014815, 5e-7});
    CHECK(segments(world).highest == Near{0.288675, 5e-7});
    CHECK(extruded_triangle_count(world) == 1017);
}

TEST_CASE("islands-and-lakes") {
    struct Stage {
        int step;
        std::size_t segments;
        double length;
        double greatest_y;
        std::size_t triangles;
    };
    for (const Stage& stage :
         {Stage{6, 18, 2, 0.291667, 187}, {17, 324, 6, 0.381944, 3733}, {22, 324, 9, 0.388889, 6973}}) {
        const World world = after_steps("islands-and-lakes", stage.step, true);
        CHECK(segments(world).count == stage.segments);
        CHECK(segments(world).length == Near{stage.length});
        CHECK(extent(world, "segment", &Vec3::y).first == Near{-stage.greatest_y, 5e-7});
        CHECK(extent(world, "segment", &Vec3::y).second == Near{stage.greatest_y, 5e-7});
        CHECK(extruded_triangle_count(world) == stage.triangles);
    }
}

}  // namespace
}  // namespace meristem::test

#include <meristem/framework/extrusion.h>

#include "support/words.h"

#include <algorithm>
#include <set>

namespace meristem::test {
namespace {

using Corners = std::multiset<std::pair<long, long>>;

// Each triangle's corners, as height and time.
std::multiset<Corners> faces(const World& world) {
    std::multiset<Corners> all;
    for (const ExtrudedTriangle& triangle : extruded_triangles(world)) {
        Corners corners;
        for (const Vec3& corner : triangle.corners)
            corners.emplace(std::lround(corner.y),
                            std::lround(corner.z - extruded_triangles(world).front().corners[0].z));
        all.insert(corners);
    }
    return all;
}

std::multiset<Corners> faces_of_step(const std::string& successor) {
    return faces(grow_yaml(
        "extrude: {speed: 1}\n" + productions_scene("axiom: F(5)\nproductions: F(s) -> " + successor),
        {.ticks = 1}));
}

double surface_area(const World& world) {
    double area = 0;
    for (const auto& [corners, colours] : extruded_triangles(world))
        area += norm(cross(corners[1] - corners[0], corners[2] - corners[0])) / 2;
    return area;
}

TEST_CASE("a segment is joined to the chain that replaces it by the standard rule") {
    CHECK(faces_of_step("F(7)") ==
          std::multiset<Corners>{{{0, 0}, {0, 1}, {5, 0}}, {{5, 0}, {0, 1}, {7, 1}}});
    // Five points, of which the third is joined to both ends.
    std::multiset<Corners> chain{{{0, 0}, {0, 1}, {1, 1}},
                                 {{0, 0}, {1, 1}, {2, 1}},
                                 {{0, 0}, {2, 1}, {5, 0}},
                                 {{5, 0}, {2, 1}, {3, 1}},
                                 {{5, 0}, {3, 1}, {4, 1}}};
    CHECK(faces_of_step("F(1)F(1)F(1)F(1)") == chain);
    CHECK(faces_of_step("F(1)F(1)[+F(9)]F(1)F(1)") == chain);
    chain.erase({{0, 0}, {1, 1}, {2, 1}});
    CHECK(faces_of_step("F(1)f(1)F(1)F(1)") == chain);
}

TEST_CASE("if-then, continuous and production rules leave the same surface") {
    const std::string stem = "species: {s: {start: {kind: stem, length: 1}, rules: [";
    for (const std::string& scene :
         {stem + "{set: {length: length + 1}}]}}", stem + "{type: continuous, rate: {length: 1}}]}}",
          productions_scene("axiom: F(1)\nproductions: F(s) -> F(s+1)")}) {
        const World world = grow_yaml("extrude: {speed: 2}\n" + scene, {.ticks = 10});
        CHECK(extruded_triangle_count(world) == 20);
        CHECK(surface_area(world) == Near{(1 + 11) / 2.0 * 20, 1e-3});
    }
}

TEST_CASE("a split limb is joined to all its pieces, and a new branch gives faces a tick later") {
    const auto triangles = [](const std::string& action, Tick ticks) {
        return extruded_triangle_count(
            grow_yaml("species: {s: {start: {kind: stem}, rules: [{when: tick == 1, " + action + "}]}}",
                      {.ticks = ticks, .extrude = true}));
    };
    CHECK(triangles("split: [{turn: 60}, {turn: -120}, {turn: 60}]", 1) == 5);
    CHECK(triangles("sprout: {kind: stem, lateral: true, turn: 40}", 1) == 2);
    CHECK(triangles("sprout: {kind: stem, lateral: true, turn: 40}", 2) == 6);
}

TEST_CASE("time may run along a curve, and colour follow an attribute") {
    // A line along the x axis that is carried around it sweeps a cylinder.
    const World world = grow_yaml(R"(
ticks: 360
extrude:
  path: [0, 10 * cos(time), 10 * sin(time)]
  colour: rgb(age / 360, 0, 0)
species: {s: {start: {kind: stem, length: 2, turn: 90}}})");
    CHECK(surface_area(world) == Near{2 * 360 * 20 * std::sin(std::acos(-1.0) / 360), 1e-2});
    const std::vector<ExtrudedTriangle> triangles = extruded_triangles(world);
    for (const Vec3& corner : triangles[301].corners) CHECK(std::hypot(corner.y, corner.z) == Near{10, 1e-4});
    CHECK(triangles.front().colours[0].red == Near{0, 0.01});
    CHECK(triangles[360].colours[0].red == Near{0.5, 0.01});
}

TEST_CASE("a world is not recorded unless it is asked for, and recording does not change it") {
    CHECK(!extruded_triangle_count(grow_shipped("koch-growing")));
    CHECK(grow_shipped("koch-growing", {.extrude = true}).hash() == grow_shipped("koch-growing").hash());
}

}  // namespace
}  // namespace meristem::test

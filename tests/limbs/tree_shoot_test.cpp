#include <meristem/framework/detail/base/blade_area.h>

#include "support/worlds.h"

#include <fmt/format.h>

namespace meristem::test {
namespace {

World shoots(const std::string& attributes) {
    return plant_yaml(
        fmt::format("species: {{s: {{start: {{kind: tree_shoot, count: 200, length: 0.3, radius: 0.003, "
                    "twig_length: 0.15, {}}}}}}}",
                    attributes));
}

std::vector<Part> pictured(const World& world, Form form) {
    Sketch sketch;
    for (const Limb* limb : limbs(world)) limb->draw(sketch);
    std::vector<Part> parts = sketch.parts();
    std::erase_if(parts, [&](const Part& part) { return part.form != form; });
    return parts;
}

double pictured_area(const World& world) {
    double area = 0;
    for (const Part& blade : pictured(world, Form::blade)) area += detail::blade_area(blade);
    return area;
}

double measured_area(const World& world) {
    double area = 0;
    for (const Limb* limb : limbs(world)) area += limb->leaf_area();
    return area;
}

TEST_CASE("a shoot's needles have their true area, measured or pictured") {
    for (const char* more :
         {"twigs: 0", "twigs: 7", "twigs: 7, leaf_magnification: 4", "twigs: 90, leaf_angle: 0"}) {
        CAPTURE(more);
        const World world =
            shoots(fmt::format("needles: true, leaves: 2000, leaf_size: 0.02, leaf_breadth: 0.05, {}", more));
        const double area = 200 * 2000 * 0.02 * 0.001;
        CHECK(measured_area(world) == Near{area});
        CHECK(pictured_area(world) == Near{area});
    }
}

TEST_CASE("radiation takes needles on a shoot of no length, and refuses absurd ones") {
    const auto lit = [](const std::string& sizes) {
        return error_of([&] {
            return grow_yaml(
                "ticks: 1\nradiation: {cell: 0.5}\n"
                "species: {s: {start: {kind: tree_shoot, needles: true, leaves: 20, " +
                sizes + "}}}");
        });
    };
    CHECK(lit("length: 1e-9, leaf_size: 0.02") == "no error");
    CHECK(lit("leaf_size: 1e100") != "no error");
    CHECK(lit("leaf_size: 1e200") != "no error");
}

TEST_CASE("the sample of a shoot's leaves stands for all that a picture has") {
    const World world = shoots("leaves: 30, leaf_size: 0.1, twigs: 4");
    CHECK(pictured(world, Form::blade).size() == 200 * 30);
    CHECK(pictured(world, Form::tube).size() == 200 * 5);
    CHECK(measured_area(world) == Near{pictured_area(world)});

    const World crowded = shoots("leaves: 3000, leaf_size: 0.1");
    CHECK(measured_area(crowded) / pictured_area(crowded) == Near{1});

    const World magnified = shoots("leaves: 30, leaf_size: 0.1, twigs: 4, leaf_magnification: 3");
    CHECK(pictured_area(magnified) / pictured_area(world) == Near{1, 0.03});
    CHECK(pictured(magnified, Form::blade).front().length == Near{0.3});

    const World bare = shoots("leaves: 30, leaf_size: 0.1, twigs: 4, leaves_shown: 0");
    CHECK(pictured_area(bare) == 0);
    CHECK(measured_area(bare) == measured_area(world));
}

TEST_CASE("a flat spray's leaves face one way, and a round one's all ways") {
    const auto facing = [](const char* flatness) {
        const std::vector<Part> leaves =
            pictured(shoots(fmt::format("leaves: 20, twigs: 4, flatness: {}", flatness)), Form::blade);
        double sum = 0;
        for (const Part& leaf : leaves) sum += leaf.orientation.up().z;
        return sum / static_cast<double>(leaves.size());
    };
    CHECK(facing("1") > 0.9);
    CHECK(facing("0") == Near{0, 0.05});
}

}  // namespace
}  // namespace meristem::test

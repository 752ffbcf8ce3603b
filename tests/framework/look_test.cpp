#include <meristem/framework/sketch.h>

#include "support/worlds.h"

namespace meristem::test {
namespace {

std::vector<Part> drawn_parts(const std::string& start, const std::string& look, Form form) {
    World world = plant_yaml("species: {s: {look: " + look + ", start: " + start + "}}");
    Sketch sketch(first_plant(world).look());
    limbs(world).front()->draw(sketch);
    std::vector<Part> parts = sketch.parts();
    std::erase_if(parts, [&](const Part& part) { return part.form != form; });
    return parts;
}

TEST_CASE("a look changes no hash, and a species inherits the keys that it does not give") {
    const auto scene = [](const std::string& look, const std::string& more) {
        return "include: oak\nuntil: 6\nspecies: {a: {extends: oak, look: " + look +
               "}, b: {extends: a, look: " + more + "}}\nplants: {species: b}";
    };
    World dressed = grow_yaml(scene("{bark: plated, leaf_length: 0.03}", "{needles: true, curves: false}"));
    CHECK(dressed.hash() == grow_yaml(scene("{}", "{}")).hash());
    const appearance::Look& look = first_plant(dressed).look();
    CHECK(look.bark == appearance::Bark::plated);
    CHECK(look.leaf_length == 0.03);
    CHECK(look.needles);
}

TEST_CASE("a fault in a look or a view is reported at its place") {
    const auto error = [](const std::string& yaml) {
        return error_of([&] { std::ignore = plant_yaml(yaml); });
    };
    const auto look = [&](const std::string& keys) {
        return error("species:\n  s:\n    start: {kind: stem}\n    look: {" + keys + "}");
    };
    CHECK(look("bark: furowed") == Mentions{"scene:4:18"});
    CHECK(look("bark: furowed") == Mentions{"did you mean 'furrowed'"});
    CHECK(look("fruit_cavity: 2") == "scene:4:26: fruit_cavity must be from 0 to 1");
    CHECK(look("needles: true") == Mentions{"needles need a leaf_length"});
    CHECK(look("old_height: 2") == Mentions{"old bark needs an old_radius"});
    CHECK(error("params: {}\nview: {ground: medow}") == Mentions{"did you mean 'meadow'"});
    CHECK(error("params: {}\nview: {metre: 0}") == Mentions{"scene:2:15"});
}

TEST_CASE(
    "a fruit larger than life is drawn as a cluster of the same volume, whose fruits do not overlap much") {
    const std::vector<Part> apples = drawn_parts("{kind: fruit, radius: 0.06, stalk: 0.05, elongation: 1}",
                                                 "{fruit_radius: 0.038}", Form::ovoid);
    REQUIRE(apples.size() == 4);
    CHECK(4 * std::pow(apples[0].radius / 0.06, 3) == doctest::Approx(1));
    const auto middle = [](const Part& apple) {
        return apple.base + apple.orientation.heading() * apple.radius;
    };
    for (std::size_t i = 1; i < apples.size(); ++i)
        CHECK(distance(middle(apples[i]), middle(apples[i - 1])) > 1.8 * apples[i].radius);
}

TEST_CASE("a head of florets has a toothed strap for each petal") {
    const std::vector<Part> petals = drawn_parts("{kind: flower, petals: 10, whorls: 3}",
                                                 "{florets: true, petal_colour: yellow}", Form::petal);
    CHECK(std::ranges::count_if(petals, [](const Part& petal) { return petal.surface.lobes == 5; }) == 30);
}

TEST_CASE("a parameter's group runs on to the next group in its file") {
    const Scene scene =
        Scene::parse("params: {a: 1, b: {default: 2, group: Leaves}, c: 3, d: {default: 4, group: Wood}}",
                     builtin_registry());
    std::vector<std::string> groups;
    for (const Parameter& parameter : scene.parameters()) groups.push_back(parameter.group);
    CHECK(groups == std::vector<std::string>{"", "Leaves", "Leaves", "Wood"});
}

}  // namespace
}  // namespace meristem::test

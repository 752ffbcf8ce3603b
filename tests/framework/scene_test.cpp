#include <meristem/framework/limb_table.h>

#include "support/process.h"
#include "support/worlds.h"

#include <sstream>

namespace meristem::test {
namespace {

using Values = std::vector<double>;

TEST_CASE("parameters come from the file, a preset or the options, and may depend on one another") {
    const std::string scene = R"(
ticks: 2 * a
params: {b: a + 1, a: {default: 2, min: 1, max: 9}}
presets: {big: {a: 7}}
species: {s: {start: {kind: stem, length: b}}})";
    CHECK(values(grow_yaml(scene), "length") == Values{3});
    CHECK(grow_yaml(scene).ticks() == 4);
    CHECK(values(grow_yaml(scene, {.preset = "big"}), "length") == Values{8});
    CHECK(values(grow_yaml(scene, {.preset = "big", .set = {{"a", "10 / 2"}}}), "length") == Values{6});
    CHECK(grow_yaml(scene, {.dt = 0.25, .until = 3}).ticks() == 12);
    CHECK(error_of([&] {
              std::ignore = plant_yaml(scene, {.set = {{"a", "10"}}});
          }) == "--set a=10: a must be at most 9, but is 10");
    CHECK(error_of([&] {
              std::ignore = plant_yaml(scene, {.set = {{"aa", "1"}}});
          }) == Mentions{"did you mean 'a'"});
}

TEST_CASE("an included parameter that nothing planted reads is not offered") {
    const auto offers = [](const std::string& scene, const std::string& name) {
        return std::ranges::count(Scene::load(scene, builtin_registry()).parameters(), name,
                                  &Parameter::name) == 1;
    };
    CHECK(offers("oak", "light_seeking"));
    CHECK(offers("spruce", "growth"));
    CHECK_FALSE(offers("spruce", "light_seeking"));
    CHECK(meristem_command({"check", "spruce", "--set", "light_seeking=1"}).err ==
          Mentions{"nothing that this scene plants reads it"});
}

TEST_CASE("a kind inherits attributes, defaults and rules, whatever the order of declaration") {
    const World world = grow_yaml(R"(
species:
  s:
    limbs:
      twig: {extends: wood, radius: 0.5}
      wood: {extends: stem, length: 3, attributes: {sap: 2}}
      leaf: {breadth: 0.1}
    start: {kind: wood, sprout: [{kind: twig}, {kind: leaf}]}
    rules:
      - {for: wood, set: {sap: sap + 1}}
      - {for: [twig, leaf], set: {turn: 5}}
)",
                                  {.ticks = 1});
    CHECK(values(world, "sap", "twig") == Values{3});
    CHECK(values(world, "length") == Values{3, 3, 1});
    CHECK(values(world, "radius") == Values{0.05, 0.5, 0.02});
    CHECK(values(world, "turn") == Values{0, 5, 5});
    CHECK(values(world, "breadth", "leaf") == Values{0.1});
}

TEST_CASE("a kind with a hyphen in its name can be compared with") {
    const World world = grow_yaml(
        "species: {s: {limbs: {long-shoot: {}}, start: {kind: long-shoot}, rules: [{set: {length: 3 - (kind "
        "== long-shoot)}}]}}");
    CHECK(total_length(world) == 2);
}

TEST_CASE("a default that is not constant is worked out for each newborn limb") {
    const World world = plant_yaml(R"(
species:
  s:
    limbs: {wood: {length: 8 / level, radius: length / 4, twist: uniform(0, 360)}}
    start: {kind: wood, sprout: [{kind: wood}, {kind: wood, length: 1}]}
)");
    CHECK(values(world, "length") == Values{8, 4, 1});
    CHECK(values(world, "radius") == Values{2, 1, 0.25});
    CHECK(values(world, "twist")[1] != values(world, "twist")[2]);
}

TEST_CASE("a default sees the finished limbs that were born just before it") {
    const World world = plant_yaml(R"(
species:
  s:
    limbs:
      wood: {length: parent.radius + 1, radius: 2 * length}
      twig: {length: level, radius: 3 * length}
    start: {kind: wood, repeat: 2, sprout: {kind: twig, sprout: {kind: wood}}}
)");
    CHECK(values(world, "length") == Values{1, 3, 3, 10});
}

TEST_CASE("limbs that change kind together take the formulas for what each one lacked") {
    const World world = grow_yaml(R"(
ticks: 1
species:
  s:
    limbs:
      wet: {attributes: {sap: 7}}
      wood: {attributes: {sap: 10 * level}}
      pipe: {attributes: {load: parent.load + level}}
    start: {kind: stem, repeat: 2, sprout: {kind: wet, sprout: {kind: stem, sprout: {kind: apex, repeat: 2}}}}
    rules: [{when: level <= 4, become: wood, else: {become: pipe}}]
plants: {species: s}
)");
    CHECK(values(world, "sap", "wood") == Values{10, 20, 7, 40});
    CHECK(values(world, "load", "pipe") == Values{5, 11});
}

TEST_CASE("a default that is a formula gives way to what a split piece copies") {
    const World world = grow_yaml(R"(
ticks: 1
species:
  s:
    limbs:
      wood: {radius: 1 / level}
      twig: {extends: wood, attributes: {sap: 4 * radius + level}}
    start: {kind: wood}
    rules: [{split: {at: 0.5, kind: twig}}]
plants: {species: s}
)");
    CHECK(values(world, "radius") == Values{1, 1});
    CHECK(values(world, "sap", "twig") == Values{6});
}

TEST_CASE("a species extends an included one, replacing, adding and dropping rules by name") {
    const TemporaryFolder folder;
    folder.write("library/base.yaml", R"(
params: {gain: 2, size: 1}
species:
  base:
    limbs: {cell: {length: size, attributes: {u: 1}}}
    start: {kind: cell}
    rules:
      - {name: add, set: {u: u + 1}}
      - {name: multiply, set: {u: u * gain}}
      - {name: wither, set: {length: 0}}
plants: {species: base, count: 50}
)");
    folder.write("library/other.yaml",
                 "params: {gain: 100}\nspecies: {other: {start: {kind: stem, length: gain}}}");
    const std::string file = folder.write("scene.yaml", R"(
include: [library/base.yaml, library/other.yaml, shedding]
params: {size: 4}
species:
  child:
    extends: base
    limbs: {cell: {radius: 2}}
    without: wither
    rules:
      - {name: add, set: {u: u + 10}}
      - {name: first, before: add, set: {u: -u}}
  grandchild: {extend: child, params: {gain: 3}}
plants: [{species: child}, {species: grandchild}, {species: other}, {species: shedding}]
)");
    const World world = grow_shipped(file, {.ticks = 1});
    CHECK(world.plants().size() == 4);
    CHECK(values(world, "u", "cell") == Values{18, 27});
    CHECK(values(world, "length", "cell") == Values{4, 4});
    CHECK(values(world, "radius", "cell") == Values{2, 2});
    CHECK(values(world, "length", "stem") == Values{100});
    CHECK(count(world, "apex") == 3);

    folder.write("library/other.yaml", "include: ../scene.yaml");
    CHECK(error_of([&] { std::ignore = plant_shipped(file); }) ==
          Mentions{"other.yaml:1:10: '" + file + "' includes itself"});
}

TEST_CASE("plants stand at a point, in a row, in a grid or where an expression puts them") {
    const auto positions = [](const std::string& entry) {
        std::vector<Vec3> found;
        const World world =
            plant_yaml("species: {s: {start: {kind: stem}}}\nplants: [{species: s, " + entry + "}]");
        for (const Plant* plant : world.plants()) found.push_back(plant->root()->base());
        return found;
    };
    using Places = std::vector<Vec3>;
    CHECK(positions("at: [1, 2, 3]") == Places{{1, 2, 3}});
    CHECK(positions("count: 3, layout: row, spacing: 4") == Places{{-4, 0, 0}, {0, 0, 0}, {4, 0, 0}});
    CHECK(positions("count: 4, layout: grid, spacing: 2, at: [1, 0, 1]") ==
          Places{{0, 0, 0}, {2, 0, 0}, {0, 0, 2}, {2, 0, 2}});
    CHECK(positions("count: 2, at: [max(index, 0.5), 0, cos(180 * index)]") ==
          Places{{0.5, 0, 1}, {1, 0, -1}});
    CHECK(positions("count: 0").empty());
}

TEST_CASE("YAML's own quirks do not change a scene's meaning") {
    const auto hash = [](const std::string& scene) { return grow_yaml(scene, {.ticks = 2}).hash(); };
    const std::string plain = cell_scene("[{kind: cell, u: 10, v: 2}, {kind: cell, u: 10, v: 3}]",
                                         "[{set: {turn: 'if(u, uniform(1, 2), 1)'}}]");
    CHECK(hash(cell_scene("[&a {kind: cell, u: 010, v: 2}, {<<: *a, v: 3}]",
                          "[{set: {turn: if(u,uniform(1, 2),  1)}}]")) == hash(plain));

    std::string windows = "\xef\xbb\xbf";
    std::string utf16 = "\xff\xfe";
    for (const char character : plain) {
        windows += character == '\n' ? "\r\n" : std::string(1, character);
        utf16 += {character, '\0'};
    }
    CHECK(hash(windows) == hash(plain));
    CHECK(hash(utf16) == hash(plain));
    CHECK(values(grow_yaml("params: {n: 2, on: 3}\nspecies: {no: {start: {kind: stem, length: n * on}}}"),
                 "length") == Values{6});
}

TEST_CASE("refining a built-in kind reaches those that extend it, but leaves their own defaults") {
    const World world = grow_yaml(R"(
species:
  s:
    limbs: {twig: {}, stem: {length: 3}, limb: {length: 2, attributes: {q: 7}}}
    start: [{kind: twig}, {kind: root}, {kind: limb}, {kind: apex}]
    rules: [{for: limb, set: {q: q + 1}}]
)",
                                  {.ticks = 1});
    CHECK(values(world, "length") == std::vector{3.0, 3.0, 2.0, 0.0});
    CHECK(values(world, "q") == std::vector(4, 8.0));
}

TEST_CASE("the limb table has the fixed columns first, exact numbers, and names as text") {
    const World world = grow_yaml(R"(
species:
  s:
    limbs: {'=odd, "name"': {extends: limb, attributes: {sap: 0.1 + 0.2}}}
    start: {kind: limb, length: 2, sprout: {kind: '=odd, "name"', lateral: true}}
plants: {species: s, at: [1, 0, -3]}
)",
                                  {.ticks = 4});
    std::ostringstream table;
    write_limb_table(world, table);
    const std::string rest = "0.2,0.3,0.42,0.16,0.52,0.27,0.4,0,0,0,";
    CHECK(table.str() ==
          "plant,id,parent,kind,level,order,age,length,radius,x,y,z,colour_b,colour_g,colour_r,leaf_colour_b,"
          "leaf_colour_g,leaf_colour_r,leaf_size,leaves,pitch,roll,sap,turn,twist,wounds\n"
          "0,1,,limb,1,0,4,2,0.05,1,2,-3," +
              rest +
              ",0,0,0\n"
              "0,2,1,\"'=odd, \"\"name\"\"\",2,1,4,1,0.05,1,3,-3," +
              rest + "0.30000000000000004,0,0,0\n");
}

}  // namespace
}  // namespace meristem::test

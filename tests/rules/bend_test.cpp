#include "support/worlds.h"

#include <fmt/format.h>

#include <numbers>

namespace meristem::test {
namespace {

constexpr double beam_length = 2;
constexpr double beam_radius = 0.02;

double rigidity(double stiffness, double radius = beam_radius) {
    return stiffness * std::numbers::pi * std::pow(radius, 4) / 4;
}

// A level beam of so many limbs. Its last limb has no length, and can bear a weight.
std::string beam_scene(int limbs, const std::string& rules, int roll = 0) {
    return fmt::format(R"(
ticks: 6
species:
  beam:
    limbs: {{stem: {{radius: {}, taper: 1, attributes: {{weight: 0}}}}}}
    start: {{kind: stem, repeat: {}, length: {}, roll: {} * (index == 0), turn: 90 * (index == 0), twist: 40 * index,
            sprout: {{kind: stem, length: 0, weight: 1}}}}
    rules: {}
)",
                       beam_radius, limbs, beam_length / limbs, roll, rules);
}

Vec3 tip_of_beam(const World& world) {
    return limbs(world).back()->tip();
}

TEST_CASE("a cantilever sags by the beam formulas, in however many limbs") {
    constexpr double stiffness = 1e11;
    constexpr double weight = 9.81 * 3;
    const double own_weight = 9.81 * 900 * std::numbers::pi * beam_radius * beam_radius * beam_length;
    const double cube = std::pow(beam_length, 3);
    for (const int count : {1, 2, 20}) {
        CAPTURE(count);
        const auto sag = [&](const std::string& keys) {
            return -tip_of_beam(plant_yaml(beam_scene(count, "[{type: bend, stiffness: 1e11, " + keys + "}]",
                                                      17 * count)))
                        .y;
        };
        const auto about = [](double value) { return Near{value, 0.003 * value}; };
        CHECK(sag("density: 0, load: 3 * weight") == about(weight * cube / (3 * rigidity(stiffness))));
        CHECK(sag("density: 900") == about(own_weight * cube / (8 * rigidity(stiffness))));
    }
}

// Mattiasson (1981) gives the elastica's sag and shortening, over its length, for P L² / E I.
TEST_CASE("a limp cantilever follows the elastica") {
    for (const auto& [load, sag, shortening] :
         {std::tuple{1.0, 0.30172, 0.05643}, {5.0, 0.71379, 0.38763}, {10.0, 0.81061, 0.55500}}) {
        CAPTURE(load);
        const double weight = load * rigidity(1e9) / (beam_length * beam_length);
        const Vec3 tip = tip_of_beam(plant_yaml(beam_scene(
            40, fmt::format("[{{type: bend, stiffness: 1e9, density: 0, gravity: 1, load: {} * weight}}]",
                            weight))));
        CHECK(-tip.y / beam_length == Near{sag, 0.003});
        CHECK(1 - std::hypot(tip.x, tip.z) / beam_length == Near{shortening, 0.003});
    }
}

TEST_CASE("a bough springs back from a load, but for the set that new wood gives it") {
    const double loaded = 9.81 * std::pow(beam_length, 3) / (3 * rigidity(1e10));
    const auto sag_after = [](double thickening) {
        return -tip_of_beam(grow_yaml(beam_scene(10, fmt::format(R"(
      - {{when: tick == 2, set: {{radius: radius * {}}}}}
      - {{type: bend, stiffness: 1e10, density: 0, load: weight * (tick < 4)}})",
                                                                 thickening))))
                    .y;
    };
    CHECK(sag_after(1) == Near{0, 0.003 * loaded});
    // At twice the radius it is 16 times as stiff, and gives back a sixteenth.
    CHECK(sag_after(2) == Near{loaded * 15 / 16, 0.005 * loaded});
}

TEST_CASE("a bough rises when its load is cut off") {
    const std::string rules = R"(
      - {when: weight > 0 and tick == 3, remove: limb}
      - {type: bend, density: 0, load: weight})";
    CHECK(tip_of_beam(plant_yaml(beam_scene(5, rules))).y < -0.02);
    CHECK(tip_of_beam(grow_yaml(beam_scene(5, rules))).y == Near{0, 1e-4});
}

TEST_CASE("a rigid limb still weighs on those below it") {
    // Only the inner half bends, under a force P and a moment P L / 2 at its end: 7/8 of the whole beam's
    // sag.
    const World world = plant_yaml(
        beam_scene(10, "[{type: bend, when: level <= 5, stiffness: 1e11, density: 0, load: weight}]"));
    const double sag = 7.0 / 8 * 9.81 * std::pow(beam_length, 3) / (3 * rigidity(1e11));
    CHECK(-tip_of_beam(world).y == Near{sag, 0.003 * sag});
}

TEST_CASE("a plant in balance is left alone") {
    const std::string scene = beam_scene(10, "[{name: sag, type: bend, stiffness: 2e7}]");
    World world = plant_yaml(scene);
    CHECK(tip_of_beam(world).y < -1.5);
    const std::uint64_t at_planting = fired(world, "sag");
    world.run_to(6);
    CHECK(fired(world, "sag") == at_planting);
    CHECK(world.hash() == grow_yaml(scene, {.sleep = false}).hash());
}

TEST_CASE("a negative load is refused") {
    CHECK(error_of([] { return plant_yaml(beam_scene(2, "[{type: bend, load: -weight}]")); }) ==
          Mentions{"'load' cannot be -1, as it is on limb 3"});
}

}  // namespace
}  // namespace meristem::test

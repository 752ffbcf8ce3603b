#include <meristem/rules/diffusion.h>

#include "support/worlds.h"

#include <numbers>

namespace meristem::test {
namespace {

const std::string uneven_bush =
    R"({kind: cell, repeat: 5, length: uniform(0.01, 3), radius: uniform(0.01, 1), u: uniform(0, 9),
        sprout: {kind: cell, count: 3, repeat: 4, length: uniform(0, 2) ^ 6, radius: uniform(0.1, 1), u: 50 * (index == 5),
                 sprout: {kind: cell, length: 0, sprout: {kind: cell, count: 2}}}})";

double amount(const World& world, const std::string& attribute = "u") {
    double sum = 0;
    for (const Limb* limb : limbs(world))
        sum += limb->get(attribute) * limb->length() * limb->radius() * limb->radius();
    return sum;
}

World spread(const std::string& start, const std::string& rule, double dt, double time) {
    return grow_yaml(cell_scene(start, "[{name: spread, " + rule + "}]"), {.dt = dt, .until = time});
}

TEST_CASE("two limbs of unequal size even out at the rate of their geometry, for any dt") {
    // Volumes are 2 and 12, and the halves' resistances 1 and 3/8, all over pi.
    const std::string start =
        "{kind: cell, length: 2, radius: 1, u: 7, sprout: {kind: cell, length: 3, radius: 2}}";
    const double rate = 0.5 / (1 + 3.0 / 8) * (1.0 / 2 + 1.0 / 12);
    for (const double dt : {0.01, 1.3, 50.0}) {
        const World world =
            spread(start, "type: diffusion, substance: u, diffusivity: 0.5, decay: 0.1", dt, 4);
        CHECK(values(world, "u")[0] == Near{(1 + 6 * std::exp(-4 * rate)) * std::exp(-0.4), 1e-10});
    }
}

TEST_CASE("a closed plant keeps its amount to 1e-12, stays positive, and settles, at any dt") {
    for (const std::string rule :
         {"type: diffusion, substance: u, diffusivity: 2",
          "type: transport, substance: u, speed: 1, towards: base",
          "type: transport, substance: u, speed: 1, towards: tips, diffusivity: 0.1"}) {
        for (const double dt : {1e-3, 1.0, 1e9}) {
            CAPTURE(rule);
            CAPTURE(dt);
            const World world = spread(uneven_bush, rule, dt, 200 * dt);
            CHECK(amount(world) / amount(spread(uneven_bush, rule, dt, 0)) == Near{1, 1e-12});
            CHECK(std::ranges::min(values(world, "u")) >= 0);
            if (dt != 1) CHECK((world.last_tick().visited == 0) == (dt == 1e9));
        }
    }
    const std::vector<double> settled =
        values(spread(uneven_bush, "type: diffusion, substance: u, diffusivity: 2", 1e12, 1e12), "u");
    CHECK(std::ranges::min(settled) / std::ranges::max(settled) == Near{1});
}

TEST_CASE("the amount is also kept in a medium that grows and divides") {
    const std::string rules = R"(
      - {type: continuous, rate: {length: exponential(0.3), radius: 0.01}, events: [{when: length >= 4, split: 0.37}]}
      - {when: age == 2, set: {length: 1.1 * length}, sprout: {kind: cell, length: 0.1}}
      - {type: diffusion, substance: u, diffusivity: 0.2})";
    const std::string scene = cell_scene("{kind: cell, repeat: 3, u: 10 * index}", rules);
    const World world = grow_yaml(scene, {.dt = 0.5, .until = 12});
    CHECK(world.limb_count() > 40);
    CHECK(amount(world) / amount(plant_yaml(scene)) == Near{1, 1e-12});

    const std::string undiluted =
        cell_scene("{kind: cell, u: 3}",
                   "[{set: {length: 2}}, {type: diffusion, substance: u, diffusivity: 1, dilute: false}]");
    CHECK(values(grow_yaml(undiluted), "u").at(0) == Near{3});
}

TEST_CASE("sources, fixed values and the kinds that a rule covers") {
    CHECK(values(spread("{kind: cell}", "type: diffusion, substance: u, diffusivity: 1, source: 6, decay: 2",
                        0.4, 1),
                 "u")
              .at(0) == Near{3 - 3 * std::exp(-2)});
    CHECK(values(spread("{kind: cell}", "type: diffusion, substance: u, diffusivity: 1, source: time", 3, 3),
                 "u")
              .at(0) == Near{4.5, 1e-7});
    const World line =
        spread("{kind: cell, repeat: 5, u: 8 * (index == 4)}",
               "type: diffusion, substance: u, diffusivity: 1, fixed: level % 4 == 1", 1e4, 1e4);
    for (const Limb* limb : limbs(line)) CHECK(limb->get("u") == Near{2.0 * (limb->level() - 1)});
    const World parted = spread("{kind: cell, u: 1, sprout: {kind: stem, sprout: {kind: cell}}}",
                                "type: diffusion, for: cell, substance: u, diffusivity: 1", 1, 9);
    CHECK(values(parted, "u", "cell") == std::vector{1.0, 0.0});
}

TEST_CASE("a source that switches gives the right amount") {
    for (const double dt : {0.07, 1.0, 5.0}) {
        const auto u = [dt](const std::string& keys) {
            return values(spread("{kind: cell}", "type: diffusion, substance: u, diffusivity: 1, " + keys, dt,
                                 5),
                          "u")
                .at(0);
        };
        CAPTURE(dt);
        CHECK(u("source: time % 1 < 0.5") == Near{2.5, 1e-6});
        CHECK(u("source: time > 3") == Near{2, 1e-6});
        CHECK(u("source: u < 1, decay: 0.1") == Near{1, 0.01});
    }
}

TEST_CASE("transport moves a pulse along equal limbs as a Poisson distribution, in either direction") {
    for (const bool upwards : {true, false}) {
        for (const double dt : {0.05, 6.0}) {
            const World world = spread(upwards ? "{kind: cell, repeat: 60, length: 0.5, u: index == 0}"
                                               : "{kind: cell, repeat: 60, length: 0.5, u: index == 59}",
                                       std::string("type: transport, substance: u, speed: 1.5, towards: ") +
                                           (upwards ? "tips" : "base"),
                                       dt, 6);
            std::vector<double> u = values(world, "u");
            if (!upwards) std::ranges::reverse(u);
            for (std::size_t moves = 0; moves < 50; ++moves) {
                const auto n = static_cast<double>(moves);
                CHECK(u[moves] == Near{std::exp(n * std::log(18) - 18 - std::lgamma(n + 1)), 1e-7});
            }
        }
    }
    const World fork =
        spread("{kind: cell, u: 10, radius: 1, sprout: [{kind: cell, radius: 1}, {kind: cell, radius: 2}]}",
               "type: transport, substance: u, speed: 1, towards: tips", 100, 100);
    CHECK(values(fork, "u")[1] == Near{2});
    CHECK(values(fork, "u")[2] == Near{2});
}

TEST_CASE("substances react with one another, with a result that does not depend on dt") {
    // The uniform part and the difference each turn in the plane of u and v; the difference also decays.
    const std::string rule =
        "type: reaction-diffusion, substances: {u: {source: v, diffusivity: 0.2}, v: {source: -u, "
        "diffusivity: 0.2}}";
    for (const double dt : {0.02, 5.0}) {
        const World world = spread("{kind: cell, repeat: 2, u: 2 * index}", rule, dt, 5);
        CHECK(values(world, "u")[1] == Near{std::cos(5) * (1 + std::exp(-2)), 1e-6});
        CHECK(values(world, "v")[0] == Near{-std::sin(5) * (1 - std::exp(-2)), 1e-6});
    }
    const std::string binding =
        "type: reaction-diffusion, substances: {u: {source: -u * v, diffusivity: 1e6}, v: {source: u * v, "
        "diffusivity: 1e-3}}";
    const std::string start = "{kind: cell, repeat: 30, u: index, v: 0.1, length: uniform(0.5, 2)}";
    const World stiff = spread(start, binding, 10, 20);
    const World before = spread(start, binding, 10, 0);
    CHECK((amount(stiff) + amount(stiff, "v")) / (amount(before) + amount(before, "v")) == Near{1, 1e-10});
    CHECK(amount(stiff) < 1e-6);
}

TEST_CASE("faulty substances are refused") {
    const auto failure = [](const std::string& rule) {
        return error_of([&] { spread("{kind: cell, u: 1}", rule, 1, 3); });
    };
    CHECK(failure("type: diffusion, substance: w, diffusivity: 1") ==
          Mentions{"scene:5:56: kind 'cell' has no attribute 'w'"});
    CHECK(failure("type: diffusion, substance: u") == Mentions{"needs the key 'diffusivity'"});
    CHECK(failure("type: transport, substance: u, speed: 1") == Mentions{"needs the key 'towards'"});
    CHECK(failure("type: transport, substance: u, speed: 1, towards: up") == Mentions{"unknown name 'up'"});
    CHECK(failure("type: reaction-diffusion, substances: {u: {decai: 1}}") ==
          Mentions{"did you mean 'decay'"});
    CHECK(failure("type: diffusion, substance: u, diffusivity: 1.5 - tick") ==
          Mentions{"rule 'spread' in tick 2: diffusivity must be finite and not negative"});
    CHECK(failure("type: diffusion, substance: u, diffusivity: 1, source: sqrt(-u)") ==
          Mentions{"rule 'spread' in tick 1: a source is not finite"});
}

class Leak final : public Diffusion {
public:
    Leak()
        : Diffusion({.attribute = "u",
                     .decay = Formula([](std::span<const double> x) { return std::numbers::ln2 * x[0]; },
                                      {"level"})}) {}
};

TEST_CASE("a C++ subclass gives its own coefficients") {
    Species species =
        Scene::parse(cell_scene("{kind: cell, repeat: 2, u: 1}", "[]"), builtin_registry()).species("test");
    World world;
    world.add_plant(species.add_rule("leak", std::make_shared<Leak>()));
    world.tick();
    CHECK(values(world, "u")[0] == Near{0.5});
    CHECK(values(world, "u")[1] == Near{0.25});
}

}  // namespace
}  // namespace meristem::test

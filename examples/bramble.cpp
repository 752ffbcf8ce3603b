// A limb class and a rule class in C++, used from a scene.

#include <meristem/framework/errors.h>
#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>

#include <iostream>

using namespace meristem;

class Thorn final : public Limb {
public:
    int hardness = 0;

    static void describe(Kind<Thorn>& kind) {
        kind.attribute("hardness", &Thorn::hardness, {.meaning = "From 0 to 10", .affects = Affects::colour});
        kind.set_default("length", 0.3);
    }

    void draw(Sketch& sketch) const override {
        const Colour shade = mix(colours::shoot_green, colours::bark, hardness / 10.0);
        sketch.add({.form = Form::tube, .length = length(), .radius = radius(), .taper = 0, .colour = shade});
    }
};

class Harden final : public RuleFor<Thorn> {
    void declare(Reads& reads) const override { reads.attribute("hardness"); }
    [[nodiscard]] bool applies(const Thorn& thorn, const Context& /*context*/) const override {
        return thorn.hardness < 10;
    }
    void apply(Thorn& thorn, Context& /*context*/) const override { ++thorn.hardness; }
};

constexpr const char* scene = R"(
species:
  bramble:
    start: {kind: apex}
    rules:
      - for: apex
        insert: {kind: stem, pitch: 6, sprout: {kind: thorn, roll: 137.5 * tick, turn: 80}}
      - type: harden
)";

int main() try {
    Registry registry = builtin_registry();
    registry.add_kind<Thorn>("thorn");
    registry.add_rule<Harden>("harden");

    World world = Scene::parse(scene, registry).create_world();
    world.run_to(20);

    int thorns = 0;
    int hard = 0;
    for (const Limb& limb : world.plant(PlantId{0}).limbs()) {
        if (!limb.is("thorn")) continue;
        ++thorns;
        if (limb.get("hardness") == 10) ++hard;
    }
    std::cout << thorns << " thorns, " << hard << " of them hard\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}

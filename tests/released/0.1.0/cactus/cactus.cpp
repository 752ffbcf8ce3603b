// A new species: a limb with its own attributes and shape, a rule, and an insect.

#include "cactus.h"

#include <meristem/framework/plugin.h>

using namespace meristem;

class RibbedStem final : public Limb {
public:
    int ribs = 12;
    double water = 0.0;

    static void describe(Kind<RibbedStem>& kind) {
        kind.attribute("ribs", &RibbedStem::ribs, {.meaning = "Each has an areole", .is_size = true});
        kind.attribute("water", &RibbedStem::water, {.unit = "0 to 1", .affects = Affects::nothing});
        kind.set_default("colour", Colour{0.33, 0.52, 0.30});
    }

    void draw(Sketch& sketch) const override {
        sketch.add({.length = length(), .radius = radius(), .colour = colour()});
        for (int rib = 0; rib < ribs; ++rib) {
            const Rotation side = Rotation::from({.roll = 360.0 * rib / ribs});
            const Vec3 foot = side.up() * (0.92 * radius());
            sketch.add({.base = foot, .length = length(), .radius = radius() / 5, .colour = colour()});
            draw_areole(sketch, foot * 1.2 + Vec3{0, length() / 2, 0}, side);
        }
    }

private:
    static void draw_areole(Sketch& sketch, const Vec3& at, const Rotation& side) {
        const Colour ivory{0.93, 0.89, 0.74};
        sketch.add({.form = Form::ovoid, .base = at, .length = 0.03, .radius = 0.014, .colour = ivory});
        for (const double roll : {-50.0, 0.0, 50.0}) {
            const Rotation way = side * Rotation::from({.roll = roll, .pitch = roll == 0 ? -60.0 : -110.0});
            sketch.add({Form::tube, at, way, 0.08, 0.004, 0, 0, ivory});
        }
    }
};

class StoreWater final : public RuleFor<RibbedStem> {
public:
    double rain = 0.2;

    static void describe(RuleType<StoreWater>& type) { type.setting("rain", &StoreWater::rain); }

private:
    void declare(Reads& reads) const override { reads.attribute("water"); }
    [[nodiscard]] bool applies(const RibbedStem& stem, const Context& /*context*/) const override {
        return stem.water < 1;
    }
    void apply(RibbedStem& stem, Context& /*context*/) const override {
        stem.water = std::min(stem.water + rain, 1.0);
    }
};

class Cochineal final : public Insect {
public:
    double dye = 0.0;

    static void describe(InsectKind<Cochineal>& kind) { kind.attribute("dye", &Cochineal::dye); }

    void act(InsectContext& context) override {
        context.walk(Strategy::random);
        if (!is_alive() || !limb().has("water")) return;
        const double sip = limb().get("water") / 10;
        context.plant().edit(limb().id()).set("water", limb().get("water") - sip);
        dye += sip;
    }
};

void register_cactus(Registry& registry) {
    registry.add_kind<RibbedStem>("ribbed_stem");
    registry.add_rule<StoreWater>("store-water");
    registry.add_insect<Cochineal>("cochineal");
}

MERISTEM_PLUGIN(registry) {
    register_cactus(registry);
}

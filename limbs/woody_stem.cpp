#include <meristem/framework/maths.h>
#include <meristem/limbs/leaf.h>
#include <meristem/limbs/woody_stem.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace meristem {
namespace {

constexpr Colour weathered{0.43, 0.41, 0.37};

appearance::Bark usual_bark(double furrows, double bands) {
    using appearance::Bark;
    if (furrows > 0) return bands > furrows / 2 ? Bark::scaly : Bark::furrowed;
    return bands > 0.5 ? Bark::papery : Bark::smooth;
}

}  // namespace

void WoodyStem::describe(Kind<WoodyStem>& kind) {
    const auto size = [](const char* unit, const char* meaning) {
        return AttributeInfo{.unit = unit, .meaning = meaning, .is_size = true};
    };
    kind.colour_attribute("young_bark", colours::bark, "The colour while it is thin");
    kind.attribute("bark_radius", 0.05,
                   size("length", "The radius at which it has its own colour and pattern"));
    kind.attribute("bark_furrows", 0.0, size("0 to 1", "How dark the furrows along it are"));
    kind.attribute("bark_bands", 0.0, size("0 to 1", "How dark the marks across it are"));
    kind.attribute("root_flare", 0.0, size("ratio", "How much wider its foot is"));
    kind.attribute("leaf_breadth", 0.54, size("ratio", "A leaf's width over its length"));
    kind.attribute("leaf_widest", 0.43, size("0.33 to 0.67", "Where along it a leaf is widest"));
    kind.attribute("leaf_lobes", 0.0, size("count", "Lobes, teeth or needles along each edge"));
    kind.attribute("leaf_lobe_depth", 0.0, size("0 to 1", "How far towards the midrib the gaps reach"));
    kind.attribute("leaf_angle", 60.0, {.unit = "degrees", .meaning = "Between a leaf and the stem"});
    kind.attribute("leaf_droop", 30.0, {.unit = "degrees", .meaning = "How far a leaf arches"});
    kind.draws_by("wounds");
    kind.draws_by("dead");
}

void WoodyStem::draw(Sketch& sketch) const {
    draw_wood(sketch);
    if (has_leaves()) draw_leaves(sketch);
}

void WoodyStem::draw_wood(Sketch& sketch) const {
    const double mature_radius = get("bark_radius");
    const double maturity = radius() >= mature_radius ? 1 : maths::pow(radius() / mature_radius, 2);
    const Colour young{get("young_bark_r"), get("young_bark_g"), get("young_bark_b")};
    const double furrows = get("bark_furrows");
    const double bands = get("bark_bands");
    Part wood{.length = length(),
              .radius = radius(),
              .taper = taper,
              .colour = mix(young, sketch.look().bark_colour.value_or(colour()), maturity),
              .surface = {.furrows = maturity * furrows, .bands = maturity * bands, .most_widening = 2}};
    const double flare = get("root_flare");
    if (sketch.purpose() == Sketch::Purpose::picture) {
        appearance::Notes& notes = sketch.notes();
        notes.shaft = appearance::Notes::Shaft::wood;
        notes.bark = sketch.look().bark.value_or(usual_bark(furrows, bands));
        notes.is_cut = get("wounds") > 0;
        notes.is_dead = has("dead") && get("dead") != 0;
        notes.flare = flare;
        if (notes.is_dead) wood.colour = mix(wood.colour, weathered, 0.7);
    }
    sketch.add(wood);

    if (flare == 0) return;
    // It starts below the ground, so that no gap shows on a slope.
    wood.base.y = -radius();
    wood.length = radius() + std::min(2.5 * radius(), length());
    wood.radius *= 1 + flare;
    wood.taper = 0.95 * std::min(taper, 1.0) / (1 + flare);
    sketch.add(wood);
}

// Leaves spiral down from the tip. Each differs a little, by draws that depend on the limb's id alone.
void WoodyStem::draw_leaves(Sketch& sketch) const {
    constexpr double golden_angle = 137.5;
    const LimbId limb = id();
    std::minstd_rand draws(static_cast<std::uint32_t>(
        (static_cast<std::uint64_t>(limb.plant) << 32U | static_cast<std::uint64_t>(limb.serial)) *
            0x9e3779b97f4a7c15 >>
        32U));
    const auto vary = [&](double low, double high) {
        return std::lerp(low, high, static_cast<double>(draws()) / std::minstd_rand::modulus);
    };

    const int count = std::min(leaf_count(), most_leaves_drawn);
    const double angle = get("leaf_angle");
    const double breadth = get("leaf_breadth");
    const double droop = get("leaf_droop");
    const Colour tint = leaf_colour();
    Part leaf{.form = Form::blade,
              .patch = {.widths = blade_widths(get("leaf_widest")), .cup = 0.2},
              .surface = {.lobes = get("leaf_lobes"), .lobe_depth = get("leaf_lobe_depth")}};
    const double first_roll = vary(0, 360);
    for (int number = 0; number < count; ++number) {
        leaf.base.y = length() * (count - number) / count;
        leaf.orientation = Rotation::from({.roll = first_roll + golden_angle * number,
                                           .pitch = angle * (number == 0 ? vary(0.2, 0.6) : vary(0.7, 1.3)),
                                           .twist = vary(-40, 40)});
        leaf.length = leaf_size() * vary(0.8, 1.15);
        leaf.radius = breadth * leaf.length / 2;
        leaf.droop = droop * vary(0.5, 1.5);
        leaf.colour = mix({}, tint, vary(0.85, 1.15));
        sketch.add(leaf);
    }
}

}  // namespace meristem

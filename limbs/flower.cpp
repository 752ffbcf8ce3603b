#include <meristem/framework/maths.h>
#include <meristem/limbs/flower.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem {
namespace {

constexpr double radians = std::numbers::pi / 180;

// The angles of a petal's three legs from the flower's axis.
using Profile = std::array<double, 3>;
constexpr Profile bud_profile{42, -2, -38};
constexpr Profile flat_profile{62, 88, 96};
constexpr Profile bell_profile{62, -4, 40};

constexpr int most_petals = 60;
constexpr int most_whorls = 8;

}  // namespace

void Flower::describe(Kind<Flower>& kind) {
    const auto size = [](const char* unit, const char* meaning) {
        return AttributeInfo{.unit = unit, .meaning = meaning, .is_size = true};
    };
    kind.attribute("petals", &Flower::petals, size("count", "Petals in each whorl"));
    kind.attribute("whorls", &Flower::whorls, size("count", "Rings of petals"));
    kind.attribute("petal_length", &Flower::petal_length, size("length", "Of the outermost petals"));
    kind.attribute("petal_breadth", &Flower::petal_breadth, size("ratio", "A petal's width over its length"));
    kind.attribute("bluntness", &Flower::bluntness,
                   size("0 to 1", "From pointed petals to square-ended ones"));
    kind.attribute("opening", &Flower::opening,
                   {.unit = "0 to 1", .meaning = "From a closed bud to a flower fully open"});
    kind.attribute("bell", &Flower::bell, size("0 to 1", "From free, flat petals to a fused bell"));
    kind.attribute("ovary", &Flower::ovary,
                   size("length", "The radius of the ovary, and later of the fruit"));
    kind.colour_attribute("ovary_colour", {0.85, 0.80, 0.35}, "The colour of the flower's middle");
    kind.set_default("radius", 0.02);
    kind.set_default("colour", Colour{0.96, 0.55, 0.72});
}

Part Flower::petal(double depth, double& base_angle) const {
    const double open = std::clamp(opening, 0.0, 1.0) * (1 - 0.45 * depth);
    const double fused = std::min(bell, 1.0);
    const double size = petal_length * (1 - 0.6 * depth);
    const double half_sector = maths::sin(std::numbers::pi / std::max(petals, 3));
    const std::array free_widths{0.08, 0.5, 1.5, bluntness};
    Profile profile{};
    Patch patch{.widths = {0.01, 0, 0, 0}};
    double from_axis = 0;
    for (std::size_t leg = 0; leg < profile.size(); ++leg) {
        profile[leg] =
            std::lerp(bud_profile[leg], std::lerp(flat_profile[leg], bell_profile[leg], fused), open);
        from_axis += maths::sin(profile[leg] * radians) / 3;
        // In a bud or a bell, each petal fills its sector of the ring; the last rows taper to a lobe.
        const double in_ring = from_axis * half_sector * std::array{1.1, 1.9, 0.15}[leg];
        const double free = free_widths[leg + 1] * petal_breadth / 2;
        patch.widths[leg + 1] = std::max(std::lerp(in_ring, free, std::sqrt(open) * (1 - fused)), 1e-3);
    }
    patch.bow = profile[1] - (profile[0] + profile[2]) / 2;
    patch.cup = std::lerp(0.35, 0.1, open * (1 - fused));
    const double widest = std::ranges::max(patch.widths);
    for (double& width : patch.widths) width /= widest;
    base_angle = profile[0];
    return {.form = Form::petal,
            .length = size,
            .radius = size * widest,
            .droop = profile[2] - profile[0],
            .colour = colour(),
            .patch = patch};
}

void Flower::draw(Sketch& sketch) const {
    const Head head = draw_stalk(sketch, radius());
    if (sketch.look().florets) return draw_florets(sketch, head);
    draw_sepals(sketch, head, std::lerp(-5.0, 55.0, std::clamp(opening, 0.0, 1.0)));
    sketch.add(
        {Form::ovoid, head.base, head.orientation, 2.6 * ovary, ovary, 1, 0, colour_named("ovary_colour")});

    // Free petals rise out of the calyx as they open; a bell sits in it.
    const double lift =
        sepal_length * (0.08 + 0.45 * std::clamp(opening, 0.0, 1.0) * (1 - std::min(bell, 1.0)));
    const int count = std::min(petals, most_petals);
    const int rings = std::min(whorls, most_whorls);
    for (int ring = 0; ring < rings; ++ring) {
        double base_angle = 0;
        Part part = petal(static_cast<double>(ring) / rings, base_angle);
        part.colour = sketch.look().petal_colour.value_or(part.colour);
        part.base = head.base + head.orientation.heading() * lift;
        for (int i = 0; i < count; ++i) {
            // The slight twist lays each petal over the next, where they would otherwise cut through it.
            const Angles place{.roll = 360 * (i + 0.382 * ring) / count,
                               .pitch = base_angle,
                               .twist = 7 * (1 - std::min(bell, 1.0))};
            part.orientation = head.orientation * Rotation::from(place);
            sketch.add(part);
        }
    }
}

// A narrow cup of overlapping bracts holds straps of uneven length, each with five teeth and a style.
void Flower::draw_florets(Sketch& sketch, const Head& head) const {
    constexpr double golden_angle = 137.5;
    constexpr int rows_of_bracts = 3;
    const auto at = [&](double roll, double out, double up) {
        return head.base + head.orientation * Rotation::from({.roll = roll}) * Vec3{0, up, -out};
    };
    const auto facing = [&](double roll, double pitch) {
        return head.orientation * Rotation::from({.roll = roll, .pitch = pitch});
    };
    const Colour green = colour_named("sepal_colour");
    const double cup = 0.33 * sepal_length;
    sketch.add({Form::ovoid, head.base, head.orientation, 1.15 * sepal_length, cup, 1, 0, green});
    const int bracts = rows_of_bracts * std::min(sepals, most_petals);
    for (int i = 0; i < bracts; ++i) {
        const double up = static_cast<double>(i) / bracts;
        sketch.add({.form = Form::petal,
                    .base = at(golden_angle * i, cup * (0.6 + 0.42 * std::min(2.5 * up, 1.0)),
                               sepal_length * (0.1 + 0.55 * up)),
                    .orientation = facing(golden_angle * i, 35 * std::max(1 - 2.5 * up, 0.0)),
                    .length = 0.5 * sepal_length,
                    .radius = 0.06 * sepal_length,
                    .droop = 45 * (1 - up),
                    .colour = mix(green, {}, 0.25 * (i % 2))});
    }

    const Colour tint = sketch.look().petal_colour.value_or(colour());
    const double open = std::clamp(opening, 0.0, 1.0);
    const int count = std::min(petals, most_petals) * std::min(whorls, most_whorls);
    for (int i = 0; i < count; ++i) {
        const double depth = static_cast<double>(i) / count;
        const double ragged = maths::sin(2.3 * i * i);
        const double size = petal_length * (0.3 + 0.45 * open) * (1 - 0.75 * depth) * (1 + 0.14 * ragged);
        const Vec3 base = at(golden_angle * i, 0.7 * cup * (1 - depth), sepal_length);
        const double pitch = open * (62 - 42 * depth * depth + 9 * ragged) - 6 * (1 - open);
        sketch.add({.form = Form::petal,
                    .base = base,
                    .orientation = facing(golden_angle * i, pitch),
                    .length = size,
                    .radius = 0.33 * petal_breadth * petal_length * (1 - 0.55 * depth),
                    .droop = 30 * open,
                    .colour = tint,
                    .patch = {.widths = {0.25, 0.9, 1, 0.95}, .cup = 0.1},
                    .surface = {.lobes = 5, .lobe_depth = 0.12}});
        sketch.add({Form::tube, base, facing(golden_angle * i, 0.55 * pitch), 0.27 * petal_length * open,
                    0.006 * petal_length, 1, 0, mix(tint, green, 0.2)});
    }
}

}  // namespace meristem

// How insects are drawn. Each stands at the origin, facing +y, with its back to +z.

#include <meristem/framework/detail/systems/insects/insect_state.h>

#include <algorithm>

namespace meristem {
namespace {

constexpr Colour soot{0.03, 0.03, 0.03};

void add_ovoid(Sketch& sketch, const Vec3& middle, double length, double radius, const Colour& colour) {
    sketch.add({.form = Form::ovoid,
                .base = middle - Vec3{0, length / 2, 0},
                .length = length,
                .radius = radius,
                .colour = colour});
}

// To the left and to the right.
void add_pair(Sketch& sketch, const Vec3& base, double turn, double pitch, double length, double radius,
              const Colour& colour) {
    for (const double side : {-1.0, 1.0})
        sketch.add({Form::tube, base, Rotation::from({.turn = side * turn, .pitch = pitch}), length, radius,
                    0.6, 0, colour});
}

void draw_spots(Sketch& sketch, int count, double size, const Vec3& middle) {
    constexpr int most_drawn = 20;
    const double radius = 0.085 * size;
    for (int spot = 0; spot < std::min(count, most_drawn); ++spot) {
        const double from_top = spot == 0 ? 0 : (spot % 2 == 0 ? 40 : 62);
        const Vec3 direction = Rotation::from({.roll = 137.5 * spot, .turn = from_top}).heading();
        const Vec3 place =
            middle + Vec3{direction.x * 0.36, direction.z * 0.42, direction.y * 0.36} * (0.88 * size);
        add_ovoid(sketch, place, 2 * radius, radius, {0.05, 0.04, 0.04});
    }
}

// One with spots is a ladybird, round and black-headed.
void draw_beetle(Sketch& sketch, const InsectSettings& look) {
    const double size = look.size;
    const double girth = (look.spots > 0 ? 0.36 : 0.26) * size;
    const Colour dark = mix(look.colour, soot, look.spots > 0 ? 1.0 : 0.45);
    const Vec3 middle{0, -0.08 * size, 0.6 * girth};
    add_ovoid(sketch, middle, 0.84 * size, girth, look.colour);
    add_ovoid(sketch, {0, 0.37 * size, 0.6 * girth}, 0.3 * size, 0.5 * girth, dark);
    for (const double turn : {50.0, 90.0, 125.0})
        add_pair(sketch, middle, turn, 25, 0.52 * size, 0.025 * size, dark);
    draw_spots(sketch, look.spots, size, middle);
}

// A pear on long legs, with feelers swept back and two tubes on its tail.
void draw_aphid(Sketch& sketch, const InsectSettings& look) {
    const double size = look.size;
    const Colour dark = mix(look.colour, soot, 0.6);
    add_ovoid(sketch, Vec3{0, -0.15, 0.3} * size, 0.7 * size, 0.27 * size, look.colour);
    add_ovoid(sketch, Vec3{0, 0.25, 0.26} * size, 0.5 * size, 0.15 * size, look.colour);
    for (const double turn : {45.0, 90.0, 130.0})
        add_pair(sketch, Vec3{0, 0.15, 0.25} * size, turn, 25, 0.6 * size, 0.015 * size, dark);
    add_pair(sketch, Vec3{0, 0.45, 0.3} * size, 140, -30, 0.6 * size, 0.012 * size, dark);
    add_pair(sketch, Vec3{0, -0.2, 0.4} * size, 155, -30, 0.4 * size, 0.025 * size, dark);
}

// A row of segments, arched in the middle. Spots are pale marks along its back.
void draw_larva(Sketch& sketch, const InsectSettings& look) {
    constexpr int segments = 8;
    const double size = look.size;
    for (int i = 0; i <= segments; ++i) {
        const double along = static_cast<double>(i) / segments;
        const double arch = 4 * along * (1 - along);
        const double radius = (0.065 + 0.025 * arch) * size;
        const Vec3 middle{0, (0.88 * along - 0.44) * size, radius + 0.05 * arch * size};
        add_ovoid(sketch, middle, 0.2 * size, radius,
                  mix(look.colour, soot, i == segments ? 0.7 : 0.12 * (i % 2)));
        if (i > 0 && i <= std::min(look.spots, segments - 1))
            add_ovoid(sketch, middle + Vec3{0, 0, 0.8 * radius}, 0.07 * size, 0.035 * size,
                      {0.95, 0.85, 0.45});
    }
}

void draw_pupa(Sketch& sketch, const InsectSettings& look) {
    const double size = look.size;
    add_ovoid(sketch, Vec3{0, 0.12, 0.2} * size, 0.76 * size, 0.22 * size, look.colour);
    add_ovoid(sketch, Vec3{0, -0.22, 0.16} * size, 0.56 * size, 0.14 * size, mix(look.colour, soot, 0.35));
}

// At rest, with its wings swept back.
void draw_moth(Sketch& sketch, const InsectSettings& look) {
    const double size = look.size;
    const Colour dark = mix(look.colour, soot, 0.5);
    add_ovoid(sketch, {0, 0, 0.12 * size}, 0.8 * size, 0.11 * size, dark);
    add_pair(sketch, Vec3{0, 0.35, 0.15} * size, 35, -15, 0.3 * size, 0.012 * size, dark);
    for (const double turn : {-150.0, -115.0, 115.0, 150.0}) {
        sketch.add({.form = Form::petal,
                    .base = Vec3{0, 0.25, std::abs(turn) > 120 ? 0.19 : 0.22} * size,
                    .orientation = Rotation::from({.turn = turn}),
                    .length = 0.85 * size,
                    .radius = 0.22 * size,
                    .colour = look.colour,
                    .patch = {.widths = {0.2, 0.8, 1.4, 0.7}, .cup = 0}});
    }
}

void draw_one(Sketch& sketch, const InsectSettings& look) {
    switch (look.shape) {
        case InsectShape::beetle: return draw_beetle(sketch, look);
        case InsectShape::aphid: return draw_aphid(sketch, look);
        case InsectShape::larva: return draw_larva(sketch, look);
        case InsectShape::egg:
            return add_ovoid(sketch, {0, 0, 0.28 * look.size}, look.size, 0.3 * look.size, look.colour);
        case InsectShape::pupa: return draw_pupa(sketch, look);
        case InsectShape::moth: return draw_moth(sketch, look);
    }
}

// A sample of its members, in a spiral round the limb. A larger colony covers more of that.
void draw_colony(Sketch& sketch, const detail::InsectState& colony) {
    constexpr double most_drawn = 24;
    constexpr double golden_angle = 137.5;
    const Limb& limb = colony.insect->limb();
    const double count = colony.whole.count;
    const auto drawn = static_cast<int>(std::min(count, most_drawn));
    const double length = limb.length();
    const double here = length * (colony.climbing ? colony.along : 1 - colony.along);
    auto cohort = colony.members.begin();
    double counted = cohort->count;
    Sketch member;
    for (int i = 0; i < drawn; ++i) {
        const double rank = (i + 0.5) / drawn;
        while (counted < rank * count && cohort + 1 != colony.members.end()) counted += (++cohort)->count;
        const InsectSettings& look = colony.model->in(cohort->stage);
        const double extent = std::min(0.5 * look.size * (drawn - 1), length);
        const double start = std::clamp(here - extent / 2, 0.0, length - extent) - here;
        const Rotation side = Rotation::from({.roll = golden_angle * i});
        const Vec3 place = Vec3{0, start + rank * extent, -limb.radius()} + side.up() * limb.radius();
        member.clear();
        draw_one(member, look);
        for (Part part : member.parts()) {
            part.base = place + side * part.base;
            part.orientation = side * part.orientation;
            sketch.add(part);
        }
    }
}

}  // namespace

void Insect::draw(Sketch& sketch) const {
    state_->is_colony() ? draw_colony(sketch, *state_)
                        : draw_one(sketch, state_->model->in(state_->whole.stage));
}

}  // namespace meristem

// How insects are drawn. Each stands at the origin, facing +y, with its back to +z.

#include <meristem/framework/detail/base/perch.h>
#include <meristem/framework/detail/base/world_parts.h>
#include <meristem/framework/detail/systems/insects/insect_state.h>

#include <algorithm>

namespace meristem {
namespace {

constexpr Colour soot{0.03, 0.03, 0.03};
constexpr Colour cream{0.95, 0.92, 0.78};

void add_ovoid(Sketch& sketch, const Vec3& middle, double length, double radius, const Colour& colour,
               double depth = 1) {
    sketch.add({.form = Form::ovoid,
                .base = middle - Vec3{0, length / 2, 0},
                .length = length,
                .radius = radius,
                .taper = depth,
                .colour = colour});
}

// A leg or a feeler through these points, and its mirror image. All are in lengths of the insect.
void add_pair(Sketch& sketch, std::initializer_list<Vec3> points, double radius, double size,
              const Colour& colour) {
    for (const double side : {-1.0, 1.0}) {
        const auto mirrored = [&](const Vec3& point) {
            return Vec3{side * point.x, point.y, point.z} * size;
        };
        double thickness = radius * size;
        for (const Vec3* from = points.begin(); from + 1 != points.end(); ++from, thickness *= 0.75) {
            const Vec3 span = mirrored(from[1]) - mirrored(from[0]);
            sketch.add({Form::tube, mirrored(*from), Rotation{}.turned_towards(span), norm(span), thickness,
                        0.75, 0, colour});
        }
    }
}

// Three pairs, whose knees are so high and whose feet are so far out.
void add_legs(Sketch& sketch, const Vec3& hip, double knee, double reach, double radius, double size,
              const Colour& colour) {
    for (const double ahead : {0.6, -0.1, -0.9}) {
        const Vec3 start = hip + Vec3{0, 0.1 * ahead, 0};
        const double y = start.y + ahead * reach;
        add_pair(sketch, {start, {0.6 * reach, (start.y + y) / 2, knee}, {reach, y, 0}}, radius, size,
                 colour);
    }
}

// A flat mark on the ellipsoid with these half axes, in that direction from its middle.
void add_mark(Sketch& sketch, const Vec3& middle, const Vec3& axes, const Vec3& direction, double radius,
              const Colour& colour) {
    const Vec3 way = unit(direction);
    const Vec3 normal = unit({way.x / axes.x, way.y / axes.y, way.z / axes.z});
    const Vec3 place = middle + Vec3{way.x * axes.x, way.y * axes.y, way.z * axes.z};
    sketch.add({Form::ovoid, place - normal * (0.5 * radius), Rotation{}.turned_towards(normal),
                0.62 * radius, 1.15 * radius, 1, 0, colour});
}

// In pairs, with an odd one on the seam.
void draw_spots(Sketch& sketch, int count, const Vec3& middle, const Vec3& axes) {
    constexpr int most_drawn = 24;
    const int pairs = std::min(count, most_drawn) / 2;
    const double radius = axes.x * (pairs > 3 ? 0.15 : 0.22);
    if (count % 2 == 1) add_mark(sketch, middle, axes, {0, 0.6, 0.8}, radius, soot);
    for (int pair = 0; pair < pairs; ++pair) {
        const double along = pairs == 1 ? 0 : 0.45 - 1.1 * pair / (pairs - 1);
        const double out = pairs == 1 || pair % 2 == 1 ? 0.4 : 0.75 + 0.2 * along;
        for (const double side : {-1.0, 1.0})
            add_mark(sketch, middle, axes, {side * out, along, 1.25 - out}, radius, soot);
    }
}

// One with spots is a ladybird: a dome, and a black shield with two white patches.
void draw_beetle(Sketch& sketch, const InsectSettings& look) {
    const double size = look.size;
    const bool is_ladybird = look.spots > 0;
    const Colour dark = mix(look.colour, soot, is_ladybird ? 1.0 : 0.45);
    const Vec3 axes = (is_ladybird ? Vec3{0.37, 0.42, 0.26} : Vec3{0.23, 0.38, 0.16}) * size;
    const Vec3 middle{0, -0.08 * size, axes.z};
    add_ovoid(sketch, middle, 2 * axes.y, axes.x, look.colour, axes.z / axes.x);
    add_ovoid(sketch, middle, 2.01 * axes.y, 0.012 * size, dark, 1.012 * axes.z / (0.012 * size));
    const Vec3 shield{0, 0.29 * size, 0.85 * axes.z};
    const Vec3 shield_axes{0.62 * axes.x, 0.15 * size, 0.6 * axes.z};
    add_ovoid(sketch, shield, 2 * shield_axes.y, shield_axes.x, dark, shield_axes.z / shield_axes.x);
    add_ovoid(sketch, {0, 0.43 * size, 0.65 * axes.z}, 0.14 * size, 0.11 * size, dark, 0.7);
    add_legs(sketch, {0.1, 0.1, 0.1}, 0.16, is_ladybird ? 0.42 : 0.48, 0.024, size, dark);
    const double feeler = is_ladybird ? 0.1 : 0.3;
    add_pair(sketch, {{0.06, 0.47, 0.15}, {0.06 + feeler, 0.48 + feeler, 0.15}}, 0.011, size, dark);
    if (!is_ladybird) return;
    for (const double side : {-1.0, 1.0})
        add_mark(sketch, shield, shield_axes, {0.7 * side, 0.55, 0.5}, 0.055 * size, cream);
    draw_spots(sketch, look.spots, middle, axes);
}

// A pear on long legs, with feelers swept back and two tubes on its tail.
void draw_aphid(Sketch& sketch, const InsectSettings& look) {
    const double size = look.size;
    const Colour dark = mix(look.colour, soot, 0.45);
    add_ovoid(sketch, Vec3{0, -0.13, 0.27} * size, 0.72 * size, 0.26 * size, look.colour, 0.8);
    add_ovoid(sketch, Vec3{0, 0.17, 0.23} * size, 0.46 * size, 0.17 * size, look.colour, 0.8);
    add_ovoid(sketch, Vec3{0, 0.4, 0.19} * size, 0.2 * size, 0.1 * size, look.colour);
    for (const double side : {-1.0, 1.0})
        add_ovoid(sketch, Vec3{0.09 * side, 0.42, 0.22} * size, 0.06 * size, 0.03 * size, {0.3, 0.03, 0.03});
    add_legs(sketch, {0.1, 0.17, 0.17}, 0.32, 0.55, 0.02, size, dark);
    add_pair(sketch, {{0.04, 0.47, 0.23}, {0.15, 0.56, 0.4}, {0.33, 0.25, 0.6}, {0.42, -0.2, 0.62}}, 0.014,
             size, dark);
    add_pair(sketch, {{0.14, -0.33, 0.38}, {0.22, -0.58, 0.52}}, 0.028, size, dark);
    add_ovoid(sketch, Vec3{0, -0.52, 0.28} * size, 0.2 * size, 0.035 * size, look.colour);
}

// A row of segments with a pale line down each side, true legs in front and prolegs behind. Spots are pale
// marks along its back.
void draw_larva(Sketch& sketch, const InsectSettings& look) {
    constexpr int segments = 11;
    const double size = look.size;
    for (int i = 0; i < segments; ++i) {
        const double along = (i + 0.5) / segments;
        const double radius = 0.052 + 0.07 * along * (1 - along);
        const double hump = std::max(1 - 25 * (along - 0.6) * (along - 0.6), 0.0);
        const Vec3 middle{0, 0.88 * along - 0.49, radius + 0.025 + 0.045 * hump};
        const Vec3 axes = Vec3{radius, 0.08, radius} * size;
        add_ovoid(sketch, middle * size, 2 * axes.y, axes.x, mix(look.colour, soot, 0.08 * (i % 2)));
        for (const double side : {-1.0, 1.0})
            add_ovoid(sketch, (middle + Vec3{0.9 * side * radius, 0, 0.01}) * size, 0.13 * size, 0.011 * size,
                      mix(look.colour, cream, 0.7));
        if (hump < 0.3) {
            const bool is_true_leg = along > 0.6;
            add_pair(sketch, {middle + Vec3{0.025, 0, -0.03}, {0.04, middle.y, 0.008}},
                     is_true_leg ? 0.011 : 0.022, size, mix(look.colour, soot, is_true_leg ? 0.6 : 0.15));
        }
        if (i > 0 && i <= look.spots)
            add_mark(sketch, middle * size, axes, {0, 0, 1}, 0.028 * size, {0.95, 0.75, 0.3});
    }
    add_ovoid(sketch, Vec3{0, 0.45, 0.068} * size, 0.1 * size, 0.052 * size,
              mix(look.colour, {0.25, 0.14, 0.05}, 0.7));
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
    add_pair(sketch, {{0, 0.35, 0.15}, {0.17, 0.6, 0.22}}, 0.012, size, dark);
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
    const detail::Perch perch(colony.insect->limb());
    const Pose own = perch.of(*colony.insect);
    const double count = colony.whole.count;
    const auto drawn = static_cast<int>(std::min(count, most_drawn));
    const double length = perch.length();
    const double here = length * colony.along;
    auto cohort = colony.members.begin();
    double counted = cohort->count;
    Sketch member;
    for (int i = 0; i < drawn; ++i) {
        const double rank = (i + 0.5) / drawn;
        while (counted < rank * count && cohort + 1 != colony.members.end()) counted += (++cohort)->count;
        const InsectSettings& look = colony.model->in(cohort->stage);
        const double extent = std::min(0.5 * look.size * (drawn - 1), length);
        const double start = std::clamp(here - extent / 2, 0.0, length - extent);
        const Pose pose =
            perch.at(length > 0 ? (start + rank * extent) / length : 0,
                     static_cast<std::uint64_t>(colony.insect->id()) + static_cast<std::uint64_t>(i));
        const Rotation back = own.orientation.inverse();
        member.clear();
        draw_one(member, look);
        for (const Part& part : member.parts())
            sketch.add(detail::placed(part, back * (pose.tip - own.tip), back * pose.orientation));
    }
}

}  // namespace

void Insect::draw(Sketch& sketch) const {
    state_->is_colony() ? draw_colony(sketch, *state_)
                        : draw_one(sketch, state_->model->in(state_->whole.stage));
}

}  // namespace meristem

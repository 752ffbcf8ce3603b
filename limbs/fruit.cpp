#include <meristem/framework/maths.h>
#include <meristem/limbs/fruit.h>

#include <algorithm>
#include <cmath>

namespace meristem {

void Fruit::describe(Kind<Fruit>& kind) {
    kind.attribute("elongation", &Fruit::elongation,
                   {.unit = "ratio", .meaning = "Length over width", .is_size = true});
    kind.set_default("radius", 0.15);
    kind.set_default("sepal_length", 0.1);
    kind.set_default("colour", Colour{0.82, 0.13, 0.12});
}

void Fruit::draw(Sketch& sketch) const {
    const appearance::Look& look = sketch.look();
    if (look.fruit_radius > 0 || look.fruit_cavity > 0) return draw_cluster(sketch);
    const Head head = draw_stalk(sketch, 0.1 * radius());
    draw_sepals(sketch, head, 80);
    sketch.add(
        {Form::ovoid, head.base, head.orientation, 2 * radius() * elongation, radius(), 1, 0, colour()});
}

// The stalks fan out from the limb's tip, so that neither these nor its siblings lie inside one another.
void Fruit::draw_cluster(Sketch& sketch) const {
    constexpr double most_in_cluster = 6;
    const appearance::Look& look = sketch.look();
    const double volumes = look.fruit_radius > 0 ? maths::pow(radius() / look.fruit_radius, 3) : 1;
    const int count = static_cast<int>(std::clamp(std::round(volumes), 1.0, most_in_cluster));
    const double each = radius() / maths::pow(count, 1.0 / 3);
    const Colour green = colour_named("sepal_colour");
    const Vec3 spur{0, length(), 0};
    sketch.notes().cavity = look.fruit_cavity;
    sketch.add({.length = length(), .radius = 0.1 * each, .colour = green});
    for (int i = 0; i < count; ++i) {
        const double roll = 137.5 * static_cast<double>(id().serial) + 360.0 * i / count;
        const Rotation way = Rotation::from({.pitch = nod}) *
                             Rotation::from({.roll = roll, .pitch = count > 1 ? 42.0 + 14 * (i % 2) : 30});
        const double reach = stalk * (1 - 0.25 * (i % 2));
        const Head head{spur + way.heading() * (reach - 0.6 * look.fruit_cavity * each), way};
        sketch.add({Form::tube, spur, way, reach + each / 2, 0.045 * each, 1, 0, green});
        draw_sepals(sketch, head, 80);
        sketch.add({Form::ovoid, head.base, way, 2 * each * elongation, each, 1, 0, colour()});
    }
}

}  // namespace meristem

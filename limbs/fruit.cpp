#include <meristem/limbs/fruit.h>

namespace meristem {

void Fruit::describe(Kind<Fruit>& kind) {
    kind.attribute("elongation", &Fruit::elongation,
                   {.unit = "ratio", .meaning = "Length over width", .is_size = true});
    kind.set_default("radius", 0.15);
    kind.set_default("sepal_length", 0.1);
    kind.set_default("colour", Colour{0.82, 0.13, 0.12});
}

void Fruit::draw(Sketch& sketch) const {
    const Head head = draw_stalk(sketch, 0.1 * radius());
    draw_sepals(sketch, head, 80);
    sketch.add(
        {Form::ovoid, head.base, head.orientation, 2 * radius() * elongation, radius(), 1, 0, colour()});
}

}  // namespace meristem

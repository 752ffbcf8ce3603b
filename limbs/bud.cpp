#include <meristem/limbs/bud.h>

#include <algorithm>

namespace meristem {

void Bud::describe(Kind<Bud>& kind) {
    kind.attribute("dormant", &Bud::dormant,
                   {.unit = "true or false", .meaning = "Closed and slim, rather than swelling"});
    kind.set_default("length", 0.0);
    kind.set_default("colour", Colour{0.52, 0.42, 0.18});
}

void Bud::draw(Sketch& sketch) const {
    sketch.add({.form = Form::ovoid,
                .length = std::max(length(), 3.5 * radius()),
                .radius = radius() * (dormant ? 1.0 : 1.3),
                .colour = colour()});
    draw_foliage(sketch);
}

}  // namespace meristem

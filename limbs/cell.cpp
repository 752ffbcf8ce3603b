#include <meristem/limbs/cell.h>

namespace meristem {

void Cell::describe(Kind<Cell>& kind) {
    kind.set_default("radius", 0.4);
    kind.set_default("colour", colours::shoot_green);
}

void Cell::draw(Sketch& sketch) const {
    const double overlap = 0.35 * radius();
    sketch.add({.form = Form::ovoid,
                .base = {0, -overlap, 0},
                .length = length() + 2 * overlap,
                .radius = radius(),
                .colour = colour()});
}

}  // namespace meristem

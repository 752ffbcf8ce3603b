#include <meristem/limbs/apex.h>

namespace meristem {

void Apex::describe(Kind<Apex>& kind) {
    kind.set_default("length", 0.0);
    kind.set_default("colour", colours::shoot_green);
}

void Apex::draw(Sketch& sketch) const {
    constexpr double tip_taper = 0.6;
    const bool is_point = length() == 0;
    sketch.add({.form = Form::tube,
                .length = is_point ? radius() : length(),
                .radius = is_point ? 0.8 * radius() : radius(),
                .taper = tip_taper,
                .colour = colour()});
    draw_foliage(sketch);
}

}  // namespace meristem

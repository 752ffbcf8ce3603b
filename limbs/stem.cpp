#include <meristem/limbs/stem.h>

namespace meristem {

void Stem::describe(Kind<Stem>& kind) {
    kind.attribute("taper", &Stem::taper,
                   {.unit = "ratio", .meaning = "Tip radius over base radius", .is_size = true});
}

void Stem::draw(Sketch& sketch) const {
    sketch.add(
        {.form = Form::tube, .length = length(), .radius = radius(), .taper = taper, .colour = colour()});
    sketch.notes().shaft = appearance::Notes::Shaft::stem;
    draw_foliage(sketch);
}

}  // namespace meristem

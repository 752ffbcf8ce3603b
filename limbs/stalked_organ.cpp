#include <meristem/limbs/stalked_organ.h>

#include <algorithm>

namespace meristem {

void StalkedOrgan::describe(Kind<StalkedOrgan>& kind) {
    kind.attribute("stalk", &StalkedOrgan::stalk,
                   {.unit = "length", .meaning = "The length of the drawn stalk", .is_size = true});
    kind.attribute("nod", &StalkedOrgan::nod, {.unit = "degrees", .meaning = "How far the stalk bends down"});
    kind.attribute("sepals", &StalkedOrgan::sepals,
                   {.unit = "count", .meaning = "Sepals or bracts", .is_size = true});
    kind.attribute("sepal_length", &StalkedOrgan::sepal_length,
                   {.unit = "length", .meaning = "Of each sepal", .is_size = true});
    kind.colour_attribute("sepal_colour", colours::foliage, "The colour of the stalk and sepals");
    kind.set_default("length", 0.0);
}

Colour StalkedOrgan::colour_named(const std::string& name) const {
    return {get(name + "_r"), get(name + "_g"), get(name + "_b")};
}

StalkedOrgan::Head StalkedOrgan::draw_stalk(Sketch& sketch, double thickness) const {
    constexpr int pieces = 5;
    const Colour green = colour_named("sepal_colour");
    sketch.add({.form = Form::tube, .length = length(), .radius = thickness, .colour = green});
    Head head{{0, length(), 0}, {}};
    for (int piece = 0; piece < pieces; ++piece) {
        head.orientation = Rotation::from({.pitch = nod * piece / pieces});
        sketch.add({Form::tube, head.base, head.orientation, stalk / pieces, thickness, 1, 0, green});
        head.base = head.base + head.orientation.heading() * (stalk / pieces);
    }
    head.orientation = Rotation::from({.pitch = nod});
    return head;
}

void StalkedOrgan::draw_sepals(Sketch& sketch, const Head& head, double spread) const {
    constexpr int most_drawn = 60;
    constexpr double at_base = 65;
    const int count = std::min(sepals, most_drawn);
    const Colour green = colour_named("sepal_colour");
    for (int sepal = 0; sepal < count; ++sepal) {
        const Rotation place = Rotation::from({.roll = 360.0 * (sepal + 0.5) / count, .pitch = at_base});
        sketch.add({Form::petal,
                    head.base,
                    head.orientation * place,
                    sepal_length,
                    sepal_length * std::min(0.2, 1.2 / count + 0.03),
                    1,
                    spread - at_base,
                    green,
                    {.widths = {0.3, 1.6, 1.0, 0}, .bow = -20}});
    }
}

}  // namespace meristem

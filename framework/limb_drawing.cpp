#include <meristem/framework/detail/base/blade_area.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/limb.h>

#include <algorithm>

namespace meristem {

double Limb::leaf_area() const {
    thread_local Sketch sketch(Sketch::Purpose::measuring);
    sketch.clear();
    draw(sketch);
    double area = 0;
    std::size_t blades = 0;
    for (const Part& part : sketch.parts()) {
        if (part.form != Form::blade) continue;
        area += detail::blade_area(part);
        ++blades;
    }
    const std::size_t borne = detail::blades_borne(*this, sketch, blades);
    return borne > blades ? area * static_cast<double>(borne) / static_cast<double>(blades) : area;
}

void Limb::draw(Sketch& sketch) const {
    sketch.add({.form = Form::tube, .length = length(), .radius = radius(), .colour = colour()});
    draw_foliage(sketch);
}

// Leaves spiral down from the tip. Each differs a little, by draws that depend on the limb's id alone.
void Limb::draw_foliage(Sketch& sketch) const {
    constexpr double golden_angle = 137.5;
    constexpr double leafy_share = 0.7;
    const int count = std::min(leaf_count(), most_leaves_drawn);
    if (count == 0) return;
    const LimbId limb = id();
    std::uint32_t draws = 0;
    const auto vary = [&](double low, double high) {
        const detail::Draw draw{
            .key = static_cast<std::uint64_t>(limb.plant), .limb = limb.serial, .number = draws++};
        return low + (high - low) * detail::uniform(draw);
    };
    const double first_roll = vary(0, 360);
    for (int leaf = 0; leaf < count; ++leaf) {
        const double pitch = leaf == 0 ? vary(10, 30) : vary(45, 80);
        const Angles angles{.roll = first_roll + golden_angle * leaf, .pitch = pitch, .twist = vary(-35, 35)};
        const double size = leaf_size() * vary(0.8, 1.1);
        const double droop = vary(15, 55);
        const double shade = vary(0.82, 1.18);
        const Colour tint = leaf_colour();
        sketch.add({.form = Form::blade,
                    .base = {0, length() * (1 - leafy_share * leaf / count), 0},
                    .orientation = Rotation::from(angles),
                    .length = size,
                    .radius = 0.27 * size,
                    .droop = droop,
                    .colour = {tint.red * shade, tint.green * shade, tint.blue * shade}});
    }
}

}  // namespace meristem

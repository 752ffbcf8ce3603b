#include <meristem/rules/productions/detail/polygons.h>
#include <meristem/rules/productions/detail/turtle.h>

namespace meristem::detail::productions {

Colour Turtle::paint() const {
    if (!grammar_.turtle.sets_colours) return target_ != nullptr ? target_->colour : Colour{};
    const auto size = static_cast<double>(style_.palette.size());
    return style_
        .palette[static_cast<std::size_t>(std::fmax(modulo(std::trunc(pen[PenField::colour]), size), 0))];
}

void Turtle::draw_line(double distance) {
    // A line that is so many pixels wide has no thickness of its own, but an export needs one.
    constexpr double slenderness = 0.02;
    const TurtleLayout& layout = grammar_.turtle;
    const double size = std::abs(distance);
    std::optional<double> own_radius;
    if (layout.sets_widths)
        own_radius = layout.in_pixels ? slenderness * std::max(size, 1e-9) : pen[PenField::width] / 2;
    if (saved_.empty()) {
        length += size;
        radius = own_radius;
        if (layout.sets_colours) colour = paint();
    }
    if (target_ == nullptr || target_->sketch == nullptr) return;
    target_->sketch->add(
        {.base = pose.tip,
         .orientation = distance < 0 ? pose.orientation * Rotation::from({.turn = 180}) : pose.orientation,
         .length = size,
         .radius = own_radius.value_or(target_->radius),
         .colour = paint(),
         .surface = {.least_pixels = layout.in_pixels ? pen[PenField::width] : 0}});
}

void Turtle::add_vertex() {
    if (target_ != nullptr && !target_->polygons.empty()) target_->polygons.back().push_back(pose.tip);
}

void Turtle::mark(Command command, std::span<const double> values) {
    // With a number, cpfg's braces hold a tube.
    const bool is_tube = !values.empty() && values[0] != 0;
    if (command == Command::start_tube || (command == Command::open_polygon && is_tube)) {
        pen[PenField::in_tube] = 1;
    } else if (command == Command::end_tube || (command == Command::close_polygon && is_tube)) {
        pen[PenField::in_tube] = 0;
    } else if (command == Command::open_polygon) {
        ++pen[PenField::polygons];
        if (target_ != nullptr) target_->polygons.emplace_back();
    } else if (command == Command::close_polygon) {
        pen[PenField::polygons] = std::max(pen[PenField::polygons] - 1, 0.0);
        if (target_ == nullptr || target_->polygons.empty()) return;
        if (target_->sketch != nullptr) fill_polygon(target_->polygons.back(), paint(), *target_->sketch);
        target_->polygons.pop_back();
    } else if (command == Command::vertex) {
        add_vertex();
    } else if (target_ != nullptr && target_->sketch != nullptr) {
        const double usual = grammar_.turtle.sets_widths ? pen[PenField::width] / 2 : 2 * target_->radius;
        const double size =
            values.empty() ? usual : values[0] * pen[PenField::scale] * grammar_.dialect.sphere_radius;
        target_->sketch->add({.form = Form::ovoid,
                              .base = pose.tip - pose.orientation.heading() * size,
                              .orientation = pose.orientation,
                              .length = 2 * size,
                              .radius = size,
                              .taper = command == Command::disc ? 0.1 : 1,
                              .colour = paint()});
    }
}

void Turtle::place_surface(std::string_view name, std::span<const double> values) {
    const double size = (values.empty() ? 1 : values[0]) * pen[PenField::scale];
    const Vec3 sizes = values.size() >= 3 ? Vec3{values[0], values[1], values[2]} * pen[PenField::scale]
                                          : Vec3{size, size, size};
    const auto placed = [&](const Vec3& point) {
        return pose.tip + pose.orientation * Vec3{point.x * sizes.x, point.y * sizes.y, point.z * sizes.z};
    };
    Sketch* const sketch = target_ != nullptr ? target_->sketch : nullptr;
    const auto surface = style_.surfaces.find(name);
    if (surface == style_.surfaces.end()) {
        if (sketch != nullptr)
            sketch->add({.form = Form::blade,
                         .base = pose.tip,
                         .orientation = pose.orientation,
                         .length = sizes.y,
                         .radius = 0.27 * sizes.x,
                         .droop = 20,
                         .colour = grammar_.turtle.sets_colours ? paint() : colours::foliage});
        return;
    }
    if (sketch != nullptr) {
        for (const auto& [a, b, c] : surface->second.triangles)
            sketch->add(facet(placed(a), placed(b), placed(c), paint()));
    }
    pose.tip = pose.tip + pose.orientation * (surface->second.end * size);
}

}  // namespace meristem::detail::productions

// The turtle's commands and its pen. turtle_motion.cpp has its moves, and turtle_drawing.cpp its marks.

#include <meristem/rules/productions/detail/turtle.h>

namespace meristem::detail::productions {

Pen pen_after(const LivingWord& word, Slot slot) {
    const TurtleLayout& layout = word.grammar().turtle;
    Pen pen = layout.first_pen;
    if (slot == ground) return pen;
    for (const auto& [field, attribute] : layout.columns) pen[field] = word.plant().column(attribute)[slot];
    return pen;
}

Pose pose_after(const PlantState& plant, Slot slot) {
    return {plant.poses().tip(slot) - plant.poses().tip(ground), plant.poses().orientation(slot)};
}

void Turtle::obey(Symbol symbol, std::span<const double> values) {
    const SymbolEntry& entry = grammar_.symbols[symbol];
    const double prefix = std::exchange(pen[PenField::prefix], 0);
    if (!(prefix > 0 && prefix < prefixes.size()) || symbol <= symbols::close)
        return obey(entry.command, entry.name, values);
    const std::string name = std::string(prefixes[static_cast<std::size_t>(prefix)]) + entry.name;
    obey(command_named(name, values.size(), grammar_.dialect), name, values);
}

void Turtle::obey(Command command, std::string_view name, std::span<const double> values) {
    if (is_step(command)) {
        step(command, (values.empty() ? style_.step : values[0]) * pen[PenField::scale]);
    } else if (is_between(command, Command::left, Command::move_to)) {
        steer(command, values);
    } else if (is_between(command, Command::widen, Command::scale_down)) {
        set_pen(command, values);
    } else if (is_between(command, Command::set_elasticity, Command::set_sag)) {
        set_elasticity(command, values);
    } else if (is_between(command, Command::open_polygon, Command::disc)) {
        mark(command, values);
    } else if (command == Command::surface) {
        place_surface(name, values);
    } else if (is_query(command)) {
        ask(command);
    } else if (command == Command::prefix) {
        pen[PenField::prefix] = static_cast<double>(std::ranges::find(prefixes, name) - prefixes.begin());
    } else if (command == Command::push) {
        saved_.emplace_back(pose, pen);
    } else if (command == Command::pop && !saved_.empty()) {
        std::tie(pose, pen) = saved_.back();
        saved_.pop_back();
        turns_ = turns_ > 0 ? 2 : 0;
    }
}

void Turtle::set_pen(Command command, std::span<const double> values) {
    const bool goes_up = command == Command::widen || command == Command::next_colour;
    const auto given_or = [&](double usual) { return values.empty() ? usual : values[0]; };
    double& scale = pen[PenField::scale];
    if (command == Command::widen || command == Command::narrow) {
        double& width = pen[PenField::width];
        width = std::max(
            values.empty() ? width + (goes_up ? scale : -scale) * style_.width_step : values[0] * scale,
            1e-7);
    } else if (command == Command::next_colour || command == Command::previous_colour) {
        pen[PenField::colour] =
            std::trunc(given_or(pen[PenField::colour] + (goes_up ? 1 : -1) * style_.colour_step));
    } else if (command == Command::set_scale) {
        scale = given_or(scale);
    } else if (const double factor = given_or(style_.scale_step); factor != 0) {
        scale = command == Command::scale_up ? scale * factor : scale / factor;
    }
}

void Turtle::set_elasticity(Command command, std::span<const double> values) {
    if (command == Command::keep_twist) return set_turned({});
    if (command == Command::set_sag) {
        pen[PenField::sag] = values.empty() ? pen[PenField::sag] + style_.sag.elasticity_step : values[0];
        return;
    }
    if (values.empty() || !(values[0] >= 1 && values[0] < static_cast<double>(style_.pulls.size() + 1)))
        return;
    const auto pull = static_cast<std::size_t>(values[0] - 1);
    double& elasticity = pen[elasticity_field(pull)];
    if (command == Command::set_elasticity) {
        elasticity = values.size() > 1 ? values[1] : 0;
    } else {
        elasticity += (command == Command::more_elastic ? 1 : -1) *
                      (values.size() > 1 ? values[1] : style_.pulls[pull].elasticity_step);
    }
}

void Turtle::ask(Command command) {
    const Rotation orientation = in_world();
    switch (command) {
        case Command::ask_position: answer = frame_.tip + frame_.orientation * pose.tip; break;
        case Command::ask_heading: answer = orientation.heading(); break;
        case Command::ask_left: answer = orientation.left(); break;
        default: answer = orientation.up() * grammar_.dialect.up_sign;
    }
}

}  // namespace meristem::detail::productions

#include <meristem/framework/maths.h>
#include <meristem/rules/productions/detail/turtle.h>

namespace meristem::detail::productions {
namespace {

Vec3 point_of(std::span<const double> values) {
    return {values[0], values[1], values.size() > 2 ? values[2] : 0};
}

// Rolled about its heading until its left is as near that way as it can be.
Rotation with_left_towards(const Rotation& orientation, const Vec3& way) {
    const Vec3 seen = orientation.inverse() * way;
    return orientation * Rotation::from({.roll = maths::atan2(-seen.z, -seen.x) / radians_per_degree});
}

}  // namespace

Rotation Turtle::turned() const {
    return {pen[PenField::turned_x], pen[PenField::turned_y], pen[PenField::turned_z],
            pen[PenField::turned_w]};
}

void Turtle::set_turned(const Rotation& turned) {
    if (!grammar_.turtle.tracks_turns) return;
    pen[PenField::turned_x] = turned.x;
    pen[PenField::turned_y] = turned.y;
    pen[PenField::turned_z] = turned.z;
    pen[PenField::turned_w] = turned.w;
}

void Turtle::turn(const Angles& angles) {
    const Rotation rotation = Rotation::from(angles);
    pose.orientation =
        turns_++ == 0 && pose.orientation == Rotation{} ? rotation : pose.orientation * rotation;
    only_turn_ = angles;
    if (grammar_.turtle.tracks_turns) set_turned(turned() * rotation);
}

void Turtle::face(const Rotation& in_world) {
    const Rotation wanted = frame_.orientation.inverse() * in_world;
    set_turned(turned() * pose.orientation.inverse() * wanted);
    pose.orientation = wanted;
    turns_ = 2;
}

void Turtle::bend_to(const Vec3& heading) {
    const Rotation at_last_line = in_world() * turned().inverse();
    const bool starts_there =
        grammar_.dialect.bending_undoes_rolls && norm(cross(unit(heading), at_last_line.heading())) > 1e-6;
    face((starts_there ? at_last_line : in_world()).turned_towards(heading));
}

void Turtle::steer(Command command, std::span<const double> values) {
    const double angle = values.empty() ? style_.angle : values[0];
    switch (command) {
        case Command::left: return turn({.turn = angle});
        case Command::right: return turn({.turn = -angle});
        case Command::down: return turn({.pitch = angle});
        case Command::up: return turn({.pitch = -angle});
        case Command::roll_left: return turn({.roll = angle});
        case Command::roll_right: return turn({.roll = -angle});
        case Command::around: return turn({.turn = 180});
        case Command::least_twist: return bend_to(in_world().heading());
        case Command::upright:
            if (const Vec3 level = cross({0, 1, 0}, in_world().heading()); norm(level) > 1e-9)
                face(with_left_towards(in_world(), level));
            return;
        default: break;
    }
    if (values.size() < 2) return;
    const Vec3 given = point_of(values);
    if (command == Command::move_to) {
        pose.tip = frame_.orientation.inverse() * (given - frame_.tip);
        return;
    }
    bend_to(given == Vec3{} ? Vec3{0, 1, 0} : given);
    if (values.size() < 6) return;
    const Vec3 left = cross(point_of(values.subspan(3)) * grammar_.dialect.up_sign, given);
    if (norm(left) > 0) face(with_left_towards(in_world(), left));
}

// The heading turns towards the sum of the pulls, by as many radians as their torque is long.
void Turtle::follow_pulls() {
    const Vec3 heading = in_world().heading();
    Vec3 sum;
    for (std::size_t i = 0; i < style_.pulls.size(); ++i) {
        const Pull& pull = style_.pulls[i];
        if (pull.is_torque) continue;
        const Vec3 torque = cross(heading, pull.direction);
        const Vec3 across = cross(pull.direction, norm(torque) > 1e-7 ? unit(torque) : in_world().left());
        sum = sum + (pull.direction * sine(pull.angle, 1) + across * sine(pull.angle, 0)) *
                        pen[elasticity_field(i)];
    }
    const Vec3 axis = cross(heading, sum);
    if (norm(axis) < 1e-6) return;
    const double angle = std::min(norm(axis), 1.0);
    bend_to(heading * maths::cos(angle) + cross(unit(axis), heading) * maths::sin(angle));
}

void Turtle::follow_torques() {
    Vec3 sum;
    for (std::size_t i = 0; i < style_.pulls.size(); ++i) {
        if (style_.pulls[i].is_torque) sum = sum + style_.pulls[i].direction * pen[elasticity_field(i)];
    }
    if (norm(cross(in_world().heading(), unit(sum))) <= 1e-4) return;
    const double angle = std::clamp(dot(sum, in_world().left()), -1.0, 1.0) * grammar_.dialect.up_sign;
    turn({.roll = angle / radians_per_degree});
    set_turned({});
}

void Turtle::sag() {
    const auto angle_towards = [&](const Vec3& side) {
        return maths::asin(std::clamp(pen[PenField::sag] * dot(style_.sag.direction, side), -1.0, 1.0)) /
               radians_per_degree;
    };
    turn({.pitch = -angle_towards(in_world().up())});
    turn({.turn = angle_towards(in_world().left())});
}

void Turtle::step(Command command, double distance) {
    if (!style_.pulls.empty()) {
        follow_pulls();
        follow_torques();
    }
    const bool makes_vertex = command == Command::line || command == Command::move;
    const bool outlines = makes_vertex && pen[PenField::polygons] > 0;
    if (outlines && grammar_.dialect.polygon_opens_with_vertex && target_ != nullptr &&
        !target_->polygons.empty() && target_->polygons.back().empty())
        add_vertex();
    if (!outlines && (is_line(command) || pen[PenField::in_tube] != 0)) draw_line(distance);
    pose.tip = pose.tip + pose.orientation.heading() * distance;
    if (pen[PenField::sag] != 0) sag();
    if (makes_vertex) add_vertex();
    if (is_line(command)) set_turned({});
}

}  // namespace meristem::detail::productions

#pragma once

#include <meristem/rules/productions/detail/dialect.h>

#include <array>
#include <cstdint>
#include <string_view>

namespace meristem::detail::productions {

// clang-format off
/// What a module tells the turtle.
enum class Command : std::uint8_t {
    none, unsupported, prefix, cut, push, pop,
    line, frame_line, move, frame_move,
    left, right, down, up, roll_left, roll_right, around, upright, set_heading, least_twist, move_to,
    widen, narrow, next_colour, previous_colour, set_scale, scale_up, scale_down,
    set_elasticity, more_elastic, less_elastic, keep_twist, set_sag,
    open_polygon, close_polygon, vertex, start_tube, end_tube, sphere, disc, surface,
    ask_position, ask_heading, ask_left, ask_up,
};
// clang-format on

[[nodiscard]] constexpr bool is_between(Command command, Command first, Command last) {
    return command >= first && command <= last;
}
[[nodiscard]] constexpr bool is_line(Command command) {
    return is_between(command, Command::line, Command::frame_line);
}
[[nodiscard]] constexpr bool is_step(Command command) {
    return is_between(command, Command::line, Command::frame_move);
}
[[nodiscard]] constexpr bool is_query(Command command) {
    return command >= Command::ask_position;
}

/// The beginnings of longer commands. Where these are modules of their own, the turtle remembers its place
/// here.
inline constexpr std::array<std::string_view, 10> prefixes{"",   "@",  "?",  "~",  "@G",
                                                           "@T", "@D", "@P", "@m", "@b"};

/// For a command's whole name, such as "F" or "@Gs".
[[nodiscard]] Command command_named(std::string_view name, std::size_t parameters, const Dialect& dialect);
/// What cpfg uses an unsupported one for.
[[nodiscard]] std::string_view purpose_of(std::string_view name);

}  // namespace meristem::detail::productions

#pragma once

#include <meristem/framework/maths.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>
#include <type_traits>

namespace meristem::detail {

// clang-format off
enum class Op : std::uint8_t {
    // Sources of values.
    constant, load, live, tick, position, start, step, index, uniform, normal, world_limbs, world_plants,
    call, aggregate, duration, table,
    // Pure functions of their arguments.
    negate, logical_not, abs, floor, ceil, round, sqrt, exp, exprel, log, sin, cos, tan, asin, acos, atan,
    add, subtract, multiply, divide, modulo, power, atan2, min, max,
    less, less_equal, equal, not_equal, logical_and, logical_or,
    cubic, select,
};
// clang-format on

[[nodiscard]] constexpr bool is_pure(Op op) {
    return op >= Op::negate;
}

[[nodiscard]] constexpr int arity(Op op) {
    if (op >= Op::cubic) return 3;
    if (op >= Op::add) return 2;
    return op >= Op::duration ? 1 : 0;
}

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double radians_per_degree = std::numbers::pi / 180;

/// The sine of `degrees` plus so many right angles. It is exact at multiples of 30, and equals the cosine
/// at 45.
[[nodiscard]] double sine(double degrees, int quarter_turns);
void sines(std::span<const double> degrees, int quarter_turns, double* out);
/// In degrees, and exact at multiples of 30.
[[nodiscard]] double arcsine(double value);
[[nodiscard]] double arccosine(double value);

/// Values this close, relative to their size, differ only by rounding, as 3 * 0.1 and 0.3 do. `==` and `%`
/// allow for it, so that conditions on the clock hold when their author expects.
inline constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();

[[nodiscard]] inline double modulo(double a, double b) {
    const double rest = std::fmod(a, b);
    const double slack = rounding * std::abs(a);
    if (b != std::floor(b) && std::min(std::abs(rest), std::abs(b) - std::abs(rest)) <= slack) return 0.0;
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/// The one definition of each pure operation. Truth is 1 or 0, and anything but 0 counts as true. NaN
/// passes through comparisons, so that it is reported rather than read as false; only `and`, `or` and `if`
/// can discard it.
template <Op op>
// NOLINTNEXTLINE(readability-function-cognitive-complexity): a flat table, of which one line is compiled
[[nodiscard, gnu::always_inline]] inline double compute(double a, double b, double c) {
    // Combining bits takes half the instructions of choosing. NaN has every bit that 1 has, so it wins.
    const auto bits_if = [](bool holds, double value) {
        return -static_cast<std::uint64_t>(holds) & std::bit_cast<std::uint64_t>(value);
    };
    const auto truth = [&](bool value) {
        return std::bit_cast<double>(bits_if(std::isunordered(a, b), not_a_number) | bits_if(value, 1));
    };
    const auto is_true = [](double value) { return std::abs(value) > 0 ? 1 : 0; };
    // clang-format off
    switch (op) {
        case Op::negate: return -a;
        case Op::logical_not: return std::isnan(a) ? a : (a == 0 ? 1.0 : 0.0);
        case Op::abs: return std::abs(a);
        case Op::floor: return std::floor(a);
        case Op::ceil: return std::ceil(a);
        case Op::round: return std::round(a);
        case Op::sqrt: return std::sqrt(a);
        case Op::exp: return maths::exp(a);
        case Op::exprel: return a == 0 ? 1.0 : maths::expm1(a) / a;
        case Op::log: return maths::log(a);
        case Op::sin: return sine(a, 0);
        case Op::cos: return sine(a, 1);
        case Op::tan: return sine(a, 0) / sine(a, 1);
        case Op::asin: return arcsine(a);
        case Op::acos: return arccosine(a);
        case Op::atan: return maths::atan(a) / radians_per_degree;
        case Op::add: return a + b;
        case Op::subtract: return a - b;
        case Op::multiply: return a * b;
        case Op::divide: return a / b;
        case Op::modulo: return modulo(a, b);
        case Op::power: return maths::pow(a, b);
        case Op::atan2: return maths::atan2(a + 0.0, b + 0.0) / radians_per_degree;
        case Op::min: return std::isunordered(a, b) ? not_a_number : (a < b ? a : b);
        case Op::max: return std::isunordered(a, b) ? not_a_number : (a > b ? a : b);
        case Op::less: return truth(a < b);
        case Op::less_equal: return truth(a <= b);
        case Op::equal: return truth((a == b ? 0 : std::abs(a - b)) <= rounding * std::min(std::abs(a), std::abs(b)));
        case Op::not_equal: return truth(a != b);
        case Op::logical_and: return (a == 0 ? 1 : 0) + (b == 0 ? 1 : 0) > 0 ? 0.0 : truth(true);
        case Op::logical_or: return is_true(a) + is_true(b) > 0 ? 1.0 : truth(false);
        case Op::cubic: return c <= 0 || c >= b ? 0.0 : 6 * a * (c / b) * (1 - c / b) / b;
        case Op::select: return std::isnan(a) ? a : (a != 0 ? b : c);
        default: return not_a_number;
    }
    // clang-format on
}

/// Calls `visit(std::integral_constant<Op, op>)` for a pure operation, so that its loop can be specialised.
template <Op candidate = Op::negate, class Visit>
[[gnu::always_inline]] inline void with_operation(Op op, Visit&& visit) {
    if (op == candidate) {
        visit(std::integral_constant<Op, candidate>{});
    } else if constexpr (candidate != Op::select) {
        with_operation<static_cast<Op>(static_cast<int>(candidate) + 1)>(op, visit);
    }
}

[[nodiscard]] inline double compute(Op op, double a, double b, double c) {
    double result = not_a_number;
    with_operation(op, [&](auto known) { result = compute<decltype(known)::value>(a, b, c); });
    return result;
}

}  // namespace meristem::detail

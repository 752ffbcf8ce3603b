#include <meristem/framework/detail/expression/interval.h>

#include <algorithm>
#include <initializer_list>

namespace meristem::detail {
namespace {

constexpr Interval unknown{};
constexpr Interval either{0, 1};

Interval hull(std::initializer_list<double> values) {
    if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) return unknown;
    return {std::min(values), std::max(values)};
}

bool holds_zero(const Interval& a) {
    return a.low <= 0 && a.high >= 0;
}

bool is_finite(const Interval& a) {
    return std::isfinite(a.low) && std::isfinite(a.high);
}

// Arithmetic rounds correctly, and so stays monotonic. Library functions may be off in the last bits.
Interval widen(const Interval& a) {
    constexpr double slack = 1e-14;
    constexpr double tiny = std::numeric_limits<double>::min();
    if (!is_finite(a) && a.low == a.high) return unknown;
    return {a.low - std::abs(a.low) * slack - tiny, a.high + std::abs(a.high) * slack + tiny};
}

// For an operation that is monotonic in each argument.
Interval corners(Op op, const Interval& a, const Interval& b) {
    return hull({compute(op, a.low, b.low, 0), compute(op, a.low, b.high, 0), compute(op, a.high, b.low, 0),
                 compute(op, a.high, b.high, 0)});
}

Interval verdict(bool always, bool impossible) {
    if (always) return Interval::point(1);
    return impossible ? Interval::point(0) : either;
}

Interval bound_logic(Op op, const Interval& a, const Interval& b) {
    const bool conjunction = op == Op::logical_and;
    if (conjunction && (a.is_false() || b.is_false())) return Interval::point(0);
    if (!conjunction && (a.is_true() || b.is_true())) return Interval::point(1);
    if (a.is_unknown() || b.is_unknown()) return unknown;
    return verdict(a.is_true() && b.is_true(), a.is_false() && b.is_false());
}

Interval bound_select(const Interval& condition, const Interval& a, const Interval& b) {
    if (condition.is_unknown()) return unknown;
    if (condition.is_true()) return a;
    if (condition.is_false()) return b;
    return hull({a.low, a.high, b.low, b.high});
}

// The rate of a cubic law, which peaks halfway.
Interval bound_cubic(const Interval& change, const Interval& duration, const Interval& age) {
    if (change.is_unknown() || duration.is_unknown() || age.is_unknown()) return unknown;
    if (age.high <= 0 || age.low >= duration.high) return Interval::point(0);
    if (duration.low <= 0) return unknown;
    return widen(hull({0, 1.5 * change.low / duration.low, 1.5 * change.high / duration.low}));
}

Interval bound_modulo(const Interval& a, const Interval& b) {
    if (!is_finite(a) || !is_finite(b) || b.low <= 0) return unknown;
    if (b.is_point() && a.low >= 0 && a.high - a.low < b.low / 2) {
        const Interval rest{modulo(a.low, b.low), modulo(a.high, b.low)};
        if (rest.low <= rest.high) return rest;
    }
    return {0, b.high};
}

Interval bound_power(const Interval& a, const Interval& b) {
    if (a.low > 0 || (a.low == 0 && b.low > 0)) return widen(corners(Op::power, a, b));
    const bool whole_exponent = b.is_point() && b.low > 0 && b.low == std::floor(b.low);
    if (!whole_exponent) return unknown;
    const Interval ends = corners(Op::power, a, b);
    return widen(holds_zero(a) ? hull({ends.low, ends.high, 0}) : ends);
}

Interval bound_wave(Op op, const Interval& a) {
    if (!is_finite(a)) return unknown;
    if (a.high - a.low >= 360 || std::abs(a.low) > 1e12) return {-1, 1};
    const auto passes = [&](double phase) {
        return std::floor((a.high - phase) / 360 + 1e-3) >= std::ceil((a.low - phase) / 360 - 1e-3);
    };
    const double crest = op == Op::sin ? 90 : 0;
    const Interval ends = widen(corners(op, a, a));
    return {passes(crest + 180) ? -1 : std::max(ends.low, -1.0),
            passes(crest) ? 1 : std::min(ends.high, 1.0)};
}

// With an infinity about, NaN can lie between the corners: 0 * inf, inf - inf.
Interval bound_arithmetic(Op op, const Interval& a, const Interval& b) {
    if (op == Op::divide && holds_zero(b)) return unknown;
    if (op == Op::multiply && ((holds_zero(a) && !is_finite(b)) || (holds_zero(b) && !is_finite(a))))
        return unknown;
    return corners(op, a, b);
}

}  // namespace

Interval bound(Op op, const Interval& a, const Interval& b, const Interval& c) {
    if (op == Op::select) return bound_select(a, b, c);
    if (op == Op::cubic) return bound_cubic(a, b, c);
    if (op == Op::logical_and || op == Op::logical_or) return bound_logic(op, a, b);
    const Interval& second = arity(op) == 2 ? b : a;
    if (a.is_unknown() || second.is_unknown()) return unknown;
    // A zero's sign is not tracked, and these two can tell.
    const bool sign_matters = (op == Op::divide && b.is_false()) || (op == Op::power && a.is_false());
    if (a.is_point() && second.is_point() && !sign_matters)
        return Interval::point(compute(op, a.low, second.low, 0));

    const auto apart = [&](const Interval& first) {
        return first.high < second.low || second.high < first.low;
    };
    switch (op) {
        case Op::logical_not: return verdict(a.is_false(), a.is_true());
        case Op::less: return verdict(a.high < b.low, a.low >= b.high);
        case Op::less_equal: return verdict(a.high <= b.low, a.low > b.high);
        case Op::equal: return verdict(false, apart(widen(a)));
        case Op::not_equal: return verdict(apart(a), false);
        case Op::abs: return holds_zero(a) ? Interval{0, std::max(-a.low, a.high)} : corners(op, a, a);
        case Op::modulo: return bound_modulo(a, b);
        case Op::power: return bound_power(a, b);
        case Op::sin:
        case Op::cos: return bound_wave(op, a);
        case Op::tan: return unknown;
        case Op::atan2: return widen({-180, 180});
        case Op::exp:
        case Op::exprel:
        case Op::log:
        case Op::asin:
        case Op::acos:
        case Op::atan: return widen(corners(op, a, a));
        default: return bound_arithmetic(op, a, second);
    }
}

}  // namespace meristem::detail

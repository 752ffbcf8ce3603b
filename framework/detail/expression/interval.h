#pragma once

#include <meristem/framework/detail/expression/operation.h>

namespace meristem::detail {

/// Bounds on the values that a term can take. The default is unknown: anything, NaN included.
struct Interval {
    double low = not_a_number;
    double high = not_a_number;

    [[nodiscard]] static Interval point(double value) { return {value, value}; }
    [[nodiscard]] bool is_unknown() const { return std::isunordered(low, high); }
    [[nodiscard]] bool is_point() const { return low == high; }
    [[nodiscard]] bool is_false() const { return low == 0 && high == 0; }
    [[nodiscard]] bool is_true() const { return !is_unknown() && (low > 0 || high < 0); }
};

/// Unknown if either is.
[[nodiscard]] inline Interval united(const Interval& a, const Interval& b) {
    if (a.is_unknown() || b.is_unknown()) return {};
    return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

/// Holds every result that `compute` gives, as rounded, for arguments within these bounds.
[[nodiscard]] Interval bound(Op op, const Interval& a, const Interval& b, const Interval& c);

}  // namespace meristem::detail

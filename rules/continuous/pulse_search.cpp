#include <meristem/rules/continuous/pulse_search.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meristem::detail {

double PulseSearch::value_at(std::size_t output, double position) {
    Tape::run(section_, clock_, position, registers_);
    return registers_[output];
}

double PulseSearch::excess(std::size_t output, const Interval& stretch, const Interval& usual) {
    bounds_.resize(registers_.size());
    std::ranges::transform(registers_, bounds_.begin(), Interval::point);
    Tape::bound(section_, clock_, stretch, bounds_);
    const Interval& bound = bounds_[output];
    return bound.is_unknown() ? 0 : std::max(bound.high - usual.high, usual.low - bound.low);
}

// A greedy bisection: it goes on into the half whose interval bound lies further outside the usual values. It
// finds one pulse at most, which is enough, since the step then ends there and the search starts again.
std::optional<double> PulseSearch::find(std::size_t output, std::span<const double> positions) {
    // Down to a billionth of the step, near the width of an instant.
    constexpr int most_halvings = 30;
    Interval usual{HUGE_VAL, -HUGE_VAL};
    for (const double position : positions) {
        const double value = value_at(output, position);
        usual = {std::min(usual.low, value), std::max(usual.high, value)};
    }
    // A smooth curve can pass its samples by about their own spread, and a flat one by its rounding error.
    const double slack = usual.high - usual.low + 1e-10 * std::abs(usual.high);
    usual = {usual.low - slack, usual.high + slack};

    Interval stretch{positions.front(), positions.back()};
    if (excess(output, stretch, usual) <= 0) return std::nullopt;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
        const double middle = std::midpoint(stretch.low, stretch.high);
        const double value = value_at(output, middle);
        if (value < usual.low || value > usual.high) return middle;
        const double early = excess(output, {stretch.low, middle}, usual);
        const double late = excess(output, {middle, stretch.high}, usual);
        if (early <= 0 && late <= 0) break;
        (early >= late ? stretch.high : stretch.low) = middle;
    }
    return std::nullopt;
}

}  // namespace meristem::detail

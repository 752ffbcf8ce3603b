#include <meristem/framework/detail/tick/clock.h>
#include <meristem/framework/errors.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {

Clock::Clock(double dt) : numerator_(dt) {
    if (!(dt > 0) || !std::isfinite(dt)) {
        throw InvalidInput(fmt::format("dt must be a positive number, but is {}", dt));
    }
    for (const double denominator : {1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, std::round(1 / dt)}) {
        if (std::round(dt * denominator) / denominator == dt) {
            numerator_ = std::round(dt * denominator);
            denominator_ = denominator;
            return;
        }
    }
}

Tick Clock::first_tick_reaching(double span, double start_tick) const {
    const double estimate = std::floor(start_tick + span * denominator_ / numerator_) - 1;
    if (!(estimate < static_cast<double>(never))) return never;
    auto tick = static_cast<Tick>(std::max(estimate, 0.0));
    while (duration(static_cast<double>(tick) - start_tick) < span) ++tick;
    return std::min(tick, never);
}

}  // namespace meristem::detail

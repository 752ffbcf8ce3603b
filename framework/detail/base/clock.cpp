#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/errors.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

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

void Clock::advance(std::optional<double> limit) {
    ++tick_;
    start_ = position_;
    position_ = std::floor(position_) + 1;
    limit_.reset();
    const double stop = limit ? *limit * denominator_ / numerator_ : position_;
    if (stop > start_ + instant_at(stop) && stop < position_ - instant_at(stop)) {
        position_ = stop;
        limit_ = limit;
    }
    previous_step_ = std::exchange(step_, position_ - start_);
}

Clock Clock::between(double start, double position) const {
    Clock part = *this;
    part.start_ = start;
    part.position_ = position;
    part.limit_.reset();
    return part;
}

Clock Clock::amid(double from, double to) const {
    const double ticks_in_unit = denominator_ / numerator_;
    Clock part = between(from * ticks_in_unit, (from + to) / 2 * ticks_in_unit);
    part.step_ = (to - from) * ticks_in_unit;
    return part;
}

Tick Clock::first_tick_reaching(double span, double position) const {
    const double estimate = std::floor(position + span * denominator_ / numerator_) - 1;
    if (!(estimate < static_cast<double>(never))) return never;
    double reached = std::max(estimate, 0.0);
    while (duration(reached - position) < span) ++reached;
    return std::min(tick_ + static_cast<Tick>(reached - std::floor(position_)), never);
}

}  // namespace meristem::detail

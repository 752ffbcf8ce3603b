#pragma once

#include <meristem/framework/detail/expression/interval.h>

namespace meristem::detail {

/// A function of one number, mostly the time, that is known well enough for rules to sleep by it. Any thread
/// may call it.
class Curve {
public:
    Curve() = default;
    Curve(const Curve&) = delete;
    Curve& operator=(const Curve&) = delete;
    virtual ~Curve() = default;

    [[nodiscard]] virtual double at(double time) const = 0;
    /// Holds every value within that stretch. Far beyond `now`, it may be loose.
    [[nodiscard]] virtual Interval bound(const Interval& time, double now) const = 0;
    /// Where it next jumps or bends after `time`; infinite if it never does.
    [[nodiscard]] virtual double next_row(double time) const = 0;
    /// How far short of a row at about this time another may fall, and still have reached it. That is wide
    /// enough for times that were summed up, or saved with 15 digits.
    [[nodiscard]] virtual double slack_at(double time) const { return 1e-13 * std::abs(time); }
};

}  // namespace meristem::detail

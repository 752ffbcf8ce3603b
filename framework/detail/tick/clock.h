#pragma once

#include <meristem/framework/ids.h>

namespace meristem::detail {

/// Later than any run lasts, and small enough to count in a double.
inline constexpr Tick never = Tick{1} << 40;

/// Turns counts of ticks into times without drift. It holds dt as a fraction, so that three ticks of 0.1
/// are exactly the number that a scene writes as 0.3.
class Clock {
public:
    /// Throws InvalidInput unless dt is positive and finite.
    explicit Clock(double dt);

    void advance() { ++tick_; }
    [[nodiscard]] Tick tick() const { return tick_; }
    [[nodiscard]] double duration(double ticks) const { return ticks * numerator_ / denominator_; }
    [[nodiscard]] double time() const { return since(0); }
    [[nodiscard]] double since(double start_tick) const {
        return duration(static_cast<double>(tick_) - start_tick);
    }
    /// The first tick at which `since(start_tick)` is at least `span`; at most `never`.
    [[nodiscard]] Tick first_tick_reaching(double span, double start_tick = 0) const;

private:
    Tick tick_ = 0;
    double numerator_;
    double denominator_ = 1.0;
};

}  // namespace meristem::detail

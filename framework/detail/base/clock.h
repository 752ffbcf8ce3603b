#pragma once

#include <meristem/framework/ids.h>

#include <algorithm>
#include <optional>

namespace meristem::detail {

/// Later than any run lasts, and small enough to count in a double.
inline constexpr Tick never = Tick{1} << 40;

/// Moments closer together than this are one instant: located events carry that much error.
[[nodiscard]] inline double instant_at(double position) {
    return 1e-10 * std::max(position, 1.0);
}

struct ClockRecord;

/// Keeps time without drift, as a *position*: the time in units of dt, which is whole at the end of every
/// tick that was not cut short. It holds dt as a fraction, so that three ticks of 0.1 are exactly the
/// number that a scene writes as 0.3.
class Clock {
public:
    /// Throws InvalidInput unless dt is positive and finite.
    explicit Clock(double dt);

    /// Goes to the next whole position, or stops at the time `limit` if that lies on the way.
    void advance(std::optional<double> limit = std::nullopt);
    /// The same tick, as seen over part of it.
    [[nodiscard]] Clock between(double start, double position) const;
    /// As if the tick were that part of it, and the clock stood at its middle. The two are times.
    [[nodiscard]] Clock amid(double from, double to) const;

    [[nodiscard]] Tick tick() const { return tick_; }
    [[nodiscard]] double position() const { return position_; }
    [[nodiscard]] double start() const { return start_; }
    /// The whole tick's length: 1, unless it was cut short or completes one that was.
    [[nodiscard]] double step() const { return step_; }
    /// False if this tick or the last had another length, which forecasts do not foresee.
    [[nodiscard]] bool is_regular() const { return step_ == 1 && previous_step_ == 1; }
    /// For this tick and later ones.
    [[nodiscard]] double position_at(Tick tick) const {
        return position_ + static_cast<double>(tick - tick_);
    }

    [[nodiscard]] double duration(double steps) const { return steps * numerator_ / denominator_; }
    [[nodiscard]] double time() const { return limit_.value_or(since(0)); }
    [[nodiscard]] double since(double position) const { return duration(position_ - position); }
    /// The first tick at which `since(position)` is at least `span`; at most `never`.
    [[nodiscard]] Tick first_tick_reaching(double span, double position = 0) const;

    [[nodiscard]] ClockRecord record() const;
    void restore(const ClockRecord& record);

private:
    Tick tick_ = 0;
    double position_ = 0.0;
    double start_ = 0.0;
    double step_ = 1.0;
    double previous_step_ = 1.0;
    std::optional<double> limit_;  ///< Where this tick was cut short.
    double numerator_;
    double denominator_ = 1.0;
};

}  // namespace meristem::detail

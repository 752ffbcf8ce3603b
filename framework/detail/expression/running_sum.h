#pragma once

#include <meristem/framework/detail/expression/hull_tree.h>
#include <meristem/framework/detail/expression/integrand.h>

#include <functional>
#include <shared_mutex>
#include <vector>

namespace meristem::detail {

/// The integral of a formula of time, from time 0 or the last reset. It is worked out as far as it is asked
/// for, in pieces that follow from the formula alone. So it is the same whoever asks, and at whatever dt.
///
/// Everything throws InvalidInput if that takes too many pieces.
class RunningSum final : public Curve {
public:
    /// Gives the first reset after a time; infinite if there is none.
    using Resets = std::function<double(double)>;

    /// Its bounds are tight up to the time `foreseen`, and up to twice the present time.
    RunningSum(Integrand rate, Resets next_reset, double foreseen, Location where);

    [[nodiscard]] double at(double time) const override;
    [[nodiscard]] Interval bound(const Interval& time, double now) const override;
    [[nodiscard]] double next_row(double time) const override;

private:
    struct Piece {
        double start = 0.0;
        double sum = 0.0;  ///< At its start.
        Interval rate;
    };
    /// Those that have been worked out, from time 0 to `end`.
    struct Pieces {
        std::vector<Piece> list;
        HullTree ranges;  ///< Of the sum within each.
        double end = 0.0;
        long double sum = 0;  ///< At the end.
    };

    /// Has the pieces reach past that time, and keeps them as they are while the lock is held.
    [[nodiscard]] std::shared_lock<std::shared_mutex> reach(double time) const;
    void add_stretch() const;
    void add_smooth(double to, const Integrand::Estimate& whole, double tolerance, int depth) const;
    [[nodiscard]] std::size_t place_of(double time) const;
    [[nodiscard]] double within(const Piece& piece, double time) const;
    [[nodiscard]] Interval bound_within(const Piece& piece, double from, double to) const;

    Integrand rate_;
    Resets next_reset_;
    double foreseen_;
    Location where_;
    mutable std::shared_mutex mutex_;
    mutable Pieces pieces_;
};

}  // namespace meristem::detail

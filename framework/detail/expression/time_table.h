#pragma once

#include <meristem/framework/detail/expression/interval.h>

#include <vector>

namespace meristem::detail {

/// Measurements over time. Before the first and after the last it holds their values, unless it repeats.
struct TimeTable {
    std::vector<double> times;  ///< Rising; at least one.
    std::vector<double> values;
    bool interpolates = true;  ///< Otherwise each value holds until the next.
    double period = 0.0;       ///< 0 if it does not repeat.

    [[nodiscard]] double at(double time) const;
    [[nodiscard]] Interval bound(const Interval& time) const;

private:
    [[nodiscard]] double folded(double time) const;
    [[nodiscard]] double unfolded_at(double time) const;
};

}  // namespace meristem::detail

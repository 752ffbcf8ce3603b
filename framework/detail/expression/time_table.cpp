#include <meristem/framework/detail/expression/time_table.h>

#include <algorithm>

namespace meristem::detail {

double TimeTable::folded(double time) const {
    return period > 0 ? times.front() + modulo(time - times.front(), period) : time;
}

double TimeTable::unfolded_at(double time) const {
    const auto after = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin());
    if (after == 0) return values.front();
    const bool wraps = after == times.size();
    const double next_time = wraps ? times.front() + period : times[after];
    if (!interpolates || next_time <= times[after - 1]) return values[after - 1];
    return std::lerp(values[after - 1], values[wraps ? 0 : after],
                     (time - times[after - 1]) / (next_time - times[after - 1]));
}

double TimeTable::at(double time) const {
    return unfolded_at(folded(time));
}

Interval TimeTable::bound(const Interval& time) const {
    if (time.is_unknown()) return {};
    Interval span{folded(time.low), folded(time.high)};
    if (period > 0 && (time.high - time.low >= period / 2 || span.low > span.high))
        span = {times.front(), times.front() + period};
    Interval result = Interval::point(unfolded_at(span.low));
    const auto include = [&result](double value) {
        result = {std::min(result.low, value), std::max(result.high, value)};
    };
    include(unfolded_at(span.high));
    for (auto row = std::ranges::upper_bound(times, span.low); row != times.end() && *row <= span.high;
         ++row) {
        include(values[static_cast<std::size_t>(row - times.begin())]);
    }
    return result;
}

}  // namespace meristem::detail

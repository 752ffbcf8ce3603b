#include <meristem/framework/detail/expression/time_table.h>

#include <algorithm>

namespace meristem::detail {

TimeTable::TimeTable(TableRows rows) : TableRows(std::move(rows)) {
    for (const double value : values) ranges_.push_back(Interval::point(value));
}

double TimeTable::slack_at(double time) const {
    if (std::isinf(time)) return 0;
    return Curve::slack_at(std::abs(time) + (period > 0 ? std::abs(times.front()) + period : 0));
}

TimeTable::Place TimeTable::place_of(double time) const {
    const auto rows_up_to = [this](double limit) {
        return static_cast<std::size_t>(std::ranges::upper_bound(times, limit) - times.begin());
    };
    const double reached = time + slack_at(time);
    if (period == 0) return {0, rows_up_to(reached)};
    const double cycle = std::floor((reached - times.front()) / period);
    return {cycle, std::max<std::size_t>(rows_up_to(reached - cycle * period), 1)};
}

// The row after the last is the first of the next cycle.
double TimeTable::time_of(double cycle, std::size_t row) const {
    if (row < times.size()) return times[row] + cycle * period;
    return period > 0 ? times.front() + (cycle + 1) * period : HUGE_VAL;
}

double TimeTable::value_at(double time, const Place& place) const {
    if (place.rows_reached == 0) return values.front();
    const std::size_t row = place.rows_reached - 1;
    if (!interpolates || (period == 0 && place.rows_reached == values.size())) return values[row];
    const double from = time_of(place.cycle, row);
    const double to = time_of(place.cycle, row + 1);
    if (time - from <= slack_at(time) || to <= from) return values[row];
    return std::lerp(values[row], values[(row + 1) % values.size()],
                     std::min((time - from) / (to - from), 1.0));
}

double TimeTable::at(double time) const {
    return std::isnan(time) ? time : value_at(time, place_of(time));
}

double TimeTable::next_row(double time) const {
    const Place place = place_of(time);
    return time_of(place.cycle, place.rows_reached);
}

Interval TimeTable::bound(const Interval& time, double /*now*/) const {
    if (time.is_unknown()) return {};
    const Place first = place_of(time.low);
    const Place last = place_of(time.high);
    Interval result =
        united(Interval::point(value_at(time.low, first)), Interval::point(value_at(time.high, last)));
    if (last.cycle == first.cycle) {
        ranges_.widen(result, first.rows_reached, last.rows_reached);
    } else {
        ranges_.widen(result, first.rows_reached, values.size());
        ranges_.widen(result, 0, last.cycle == first.cycle + 1 ? last.rows_reached : values.size());
    }
    return result;
}

}  // namespace meristem::detail

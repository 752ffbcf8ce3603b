#include <meristem/framework/detail/expression/running_sum.h>

#include <fmt/format.h>

#include <mutex>
#include <numeric>

namespace meristem::detail {
namespace {

constexpr std::size_t most_pieces = 5'000'000;

// Stretches are one unit of time long at first. Later they are longer, so that any unit of time will do.
double end_of_cell(double time) {
    const double side = std::ldexp(1.0, std::max(std::ilogb(std::max(time, 1.0)) - 10, 0));
    return (std::floor(time / side) + 1) * side;
}

double largest_in(const Interval& values) {
    return std::max(std::abs(values.low), std::abs(values.high));
}

// Short of a row that may end it, whose value belongs to what follows.
Interval inside(double from, double to) {
    return {from, std::max(from, to - 1e-12 * std::max(to, 1.0))};
}

// What a sum can come to from these values, within so long at those rates.
Interval drifted(const Interval& sum, const Interval& rate, double duration) {
    constexpr double margin = 1 + 1e-9;
    if (rate.is_unknown()) return {};
    return {rate.low < 0 ? sum.low + rate.low * duration * margin : sum.low,
            rate.high > 0 ? sum.high + rate.high * duration * margin : sum.high};
}

}  // namespace

RunningSum::RunningSum(Integrand rate, Resets next_reset, double foreseen, Location where)
    : rate_(std::move(rate)),
      next_reset_(std::move(next_reset)),
      foreseen_(foreseen),
      where_(std::move(where)) {}

std::shared_lock<std::shared_mutex> RunningSum::reach(double time) const {
    time += slack_at(time);
    std::shared_lock reading(mutex_);
    if (time < pieces_.end) return reading;
    reading.unlock();
    {
        const std::scoped_lock writing(mutex_);
        while (time >= pieces_.end) add_stretch();
    }
    reading.lock();
    return reading;
}

void RunningSum::add_stretch() const {
    const double from = pieces_.end;
    const double reset = next_reset_(from);
    const double to = std::min({end_of_cell(from), rate_.next_row(from), reset});
    std::vector<double> ends;
    rate_.append_switches(inside(from, to), ends);
    ends.push_back(to);
    for (const double end : ends) {
        const Integrand::Estimate whole = rate_.integrate(pieces_.end, end);
        // The time's own rounding shows in a steep formula, and no shorter piece would mend that.
        const double noise = rounding * end * (whole.samples.high - whole.samples.low);
        add_smooth(end, whole, 1e-13 * largest_in(whole.samples) * (to - from) + noise, 0);
    }
    if (to == reset) pieces_.sum = 0;
}

void RunningSum::add_smooth(double to, const Integrand::Estimate& whole, double tolerance, int depth) const {
    constexpr int deepest = 30;
    constexpr int deepest_for_pulses = 6;
    const double from = pieces_.end;
    const double middle = std::midpoint(from, to);
    const Integrand::Estimate early = rate_.integrate(from, middle);
    const Integrand::Estimate late = rate_.integrate(middle, to);
    const Interval rate = rate_.bound(inside(from, to), to);
    const Interval seen = united(early.samples, late.samples);
    const double size = largest_in(seen);
    tolerance = std::max(tolerance, 1e-13 * size * (to - from));
    // Bounds far beyond the samples may mean a pulse between them.
    const bool may_hide_pulse =
        depth < deepest_for_pulses && rate.high - rate.low > 10 * (seen.high - seen.low) + 1e-9 * size;
    if (depth < deepest &&
        (may_hide_pulse || std::abs(early.integral + late.integral - whole.integral) > tolerance)) {
        add_smooth(middle, early, tolerance, depth + 1);
        return add_smooth(to, late, tolerance, depth + 1);
    }
    if (pieces_.list.size() == most_pieces)
        throw GrowthError(where_, fmt::format("this changes too often to be summed beyond time {}", from));
    const Piece piece{from, static_cast<double>(pieces_.sum), rate};
    pieces_.ranges.push_back(bound_within(piece, from, to));
    pieces_.list.push_back(piece);
    pieces_.sum += whole.integral;
    pieces_.end = to;
}

std::size_t RunningSum::place_of(double time) const {
    const auto after = std::ranges::upper_bound(pieces_.list, time + slack_at(time), {}, &Piece::start);
    return static_cast<std::size_t>(after - pieces_.list.begin()) - 1;
}

double RunningSum::within(const Piece& piece, double time) const {
    if (time - piece.start <= slack_at(time) || piece.rate.is_false()) return piece.sum;
    return piece.sum + rate_.integrate(piece.start, time).integral;
}

Interval RunningSum::bound_within(const Piece& piece, double from, double to) const {
    const Interval first = Interval::point(within(piece, from));
    if (from == to || piece.rate.is_false()) return first;
    const bool keeps_direction = piece.rate.low >= 0 || piece.rate.high <= 0;
    const Interval range = keeps_direction ? united(first, Interval::point(within(piece, to)))
                                           : drifted(first, piece.rate, to - from);
    const double error = 1e-11 * std::max(largest_in(range), std::abs(piece.sum));
    return {range.low - error, range.high + error};
}

double RunningSum::at(double time) const {
    if (time <= 0) return 0;
    const auto lock = reach(time);
    return within(pieces_.list[place_of(time)], time);
}

double RunningSum::next_row(double time) const {
    if (time < 0) return 0;
    const auto lock = reach(time);
    const std::size_t next = place_of(time) + 1;
    return next < pieces_.list.size() ? pieces_.list[next].start : pieces_.end;
}

// Forecasts ask about all the time to come. Past a horizon, bounds on the rate have to do.
Interval RunningSum::bound(const Interval& time, double now) const {
    if (time.is_unknown()) return {};
    const double horizon = std::max(foreseen_, 2 * now) + 2;
    const double low = std::clamp(time.low, 0.0, horizon);
    const double high = std::clamp(time.high, 0.0, horizon);
    const auto lock = reach(high);
    const std::vector<Piece>& list = pieces_.list;
    const std::size_t first = place_of(low);
    const std::size_t last = place_of(high);
    Interval range = bound_within(list[first], low, first == last ? high : list[first + 1].start);
    if (first != last) {
        range = united(range, bound_within(list[last], list[last].start, high));
        pieces_.ranges.widen(range, first + 1, last);
    }
    if (time.high <= horizon) return range;
    if (next_reset_(horizon) <= time.high + slack_at(time.high)) range = united(range, Interval::point(0));
    return drifted(range, rate_.bound({horizon, time.high}, now), time.high - horizon);
}

}  // namespace meristem::detail

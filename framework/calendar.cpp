#include <meristem/framework/calendar.h>
#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/errors.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace meristem {
namespace {

namespace chrono = std::chrono;

constexpr double most_years = 20'000;
constexpr double seconds_in_year = chrono::seconds(chrono::years(1)).count();

double seconds_in(Calendar::Unit unit) {
    if (unit == Calendar::Unit::year) return seconds_in_year;
    return unit == Calendar::Unit::hour ? 3600 : 86'400;
}

double seconds_between(Moment from, Moment to) {
    return static_cast<double>((to - from).count());
}

chrono::year_month_day date_of(Moment moment) {
    return chrono::floor<chrono::days>(moment);
}

}  // namespace

Moment Calendar::parse(std::string_view text) {
    const std::optional<detail::WrittenDate> written = detail::read_written_date(text);
    if (!written || detail::length_of_iso_date(text) != text.size())
        throw InvalidInput(fmt::format("expected a date such as 2024-04-01, but found '{}'", text));
    if (const auto moment = written->moment(detail::DayOrder::year_first)) return *moment;
    throw InvalidInput(fmt::format("there is no such day as {}", text));
}

// In a year without it, 29 February runs over into March.
Moment Calendar::anniversary(int years) const {
    return chrono::sys_days(date_of(start_) + chrono::years(years)) +
           (start_ - chrono::floor<chrono::days>(start_));
}

double Calendar::time_of(Moment moment) const {
    if (unit_ != Unit::year) return seconds_between(start_, moment) / seconds_in(unit_);
    auto years = static_cast<int>((date_of(moment).year() - date_of(start_).year()).count());
    if (anniversary(years) > moment) --years;
    return years + seconds_between(anniversary(years), moment) /
                       seconds_between(anniversary(years), anniversary(years + 1));
}

double Calendar::seconds_at(double time) const {
    const double longest = most_years * seconds_in_year / seconds_in(unit_);
    time = std::isnan(time) ? 0 : std::clamp(time, -longest, longest);
    double seconds = time * seconds_in(unit_);
    if (unit_ == Unit::year) {
        const auto years = static_cast<int>(std::floor(time));
        seconds = seconds_between(start_, anniversary(years)) +
                  (time - years) * seconds_between(anniversary(years), anniversary(years + 1));
    }
    const double whole = std::round(seconds);
    return std::abs(seconds - whole) <= 1e-13 * std::abs(seconds) ? whole : seconds;
}

Moment Calendar::moment_at(double time) const {
    return start_ + chrono::seconds(static_cast<std::int64_t>(std::floor(seconds_at(time))));
}

int Calendar::day_of_year(double time) const {
    const chrono::year_month_day date = date_of(moment_at(time));
    const chrono::sys_days new_year = date.year() / 1 / 1;
    return static_cast<int>((chrono::sys_days(date) - new_year).count()) + 1;
}

std::string Calendar::text_at(double time, bool with_time_of_day) const {
    const Moment moment = moment_at(time);
    const chrono::year_month_day date = date_of(moment);
    const chrono::hh_mm_ss clock(moment - chrono::sys_days(date));
    std::string text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                                   static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    if (!with_time_of_day && clock.to_duration().count() == 0) return text;
    return fmt::format("{}T{:02}:{:02}:{:02}", text, clock.hours().count(), clock.minutes().count(),
                       clock.seconds().count());
}

}  // namespace meristem

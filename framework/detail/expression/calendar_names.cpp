#include <meristem/framework/detail/expression/calendar_names.h>
#include <meristem/framework/maths.h>

#include <functional>
#include <numbers>
#include <tuple>

namespace meristem::detail {
namespace {

using std::chrono::sys_days;
using std::chrono::year_month_day;

class CalendarCurve : public Curve {
public:
    explicit CalendarCurve(const Calendar& calendar) : calendar_(calendar) {}

    [[nodiscard]] double next_row(double time) const override {
        const double midnight = calendar_.time_of(day_at(time) + std::chrono::days(1));
        return midnight > time ? midnight : HUGE_VAL;
    }

protected:
    [[nodiscard]] const Calendar& calendar() const { return calendar_; }
    [[nodiscard]] sys_days day_at(double time) const {
        return std::chrono::floor<std::chrono::days>(calendar_.moment_at(time));
    }

private:
    Calendar calendar_;
};

// It rises within each cycle, as the month does within a year.
class CyclicCurve final : public CalendarCurve {
public:
    using Reading = std::function<double(double time, year_month_day date)>;
    using CycleStart = sys_days (*)(year_month_day date);

    CyclicCurve(const Calendar& calendar, Reading read, CycleStart start, Interval range)
        : CalendarCurve(calendar), read_(std::move(read)), start_(start), range_(range) {}

    [[nodiscard]] double at(double time) const override { return read_(time, day_at(time)); }
    [[nodiscard]] Interval bound(const Interval& time, double /*now*/) const override {
        if (time.is_unknown()) return {};
        if (start_(day_at(time.low)) != start_(day_at(time.high))) return range_;
        return {at(time.low), at(time.high)};
    }

private:
    Reading read_;
    CycleStart start_;
    Interval range_;
};

class DayLength final : public CalendarCurve {
public:
    DayLength(const Calendar& calendar, const Site& site) : CalendarCurve(calendar), site_(site) {}

    [[nodiscard]] double at(double time) const override { return site_.day_length(day_at(time)); }
    [[nodiscard]] Interval bound(const Interval& time, double /*now*/) const override {
        constexpr std::chrono::days longest_followed(200);
        if (time.is_unknown()) return {};
        const sys_days last = day_at(time.high);
        if (last - day_at(time.low) > longest_followed) return {0, 24};
        Interval hours = Interval::point(site_.day_length(last));
        for (sys_days day = day_at(time.low); day < last; day += std::chrono::days(1))
            hours = united(hours, Interval::point(site_.day_length(day)));
        return hours;
    }

private:
    Site site_;
};

class SunCurve final : public CalendarCurve {
public:
    enum class Angle { elevation, azimuth };

    SunCurve(const Calendar& calendar, const Site& site, Angle angle)
        : CalendarCurve(calendar), site_(site), angle_(angle) {}

    [[nodiscard]] double at(double time) const override {
        constexpr double degrees = 180 / std::numbers::pi;
        const Vec3 way = site_.way_to(site_.sun_at(calendar(), time));
        return angle_ == Angle::elevation ? degrees * maths::atan2(way.y, maths::hypot(way.x, way.z))
                                          : 180 + degrees * maths::atan2(-way.x, way.z);
    }
    [[nodiscard]] Interval bound(const Interval& time, double /*now*/) const override {
        constexpr double most_degrees_in_second = 15.1 / 3600;
        if (time.is_unknown()) return {};
        if (time.is_point()) return Interval::point(at(time.low));
        if (angle_ == Angle::azimuth) return {0, 360};
        const double seconds = calendar().seconds_at(time.high) - calendar().seconds_at(time.low);
        const double reach = most_degrees_in_second * seconds / 2 + 1e-9;
        const double middle = (at(time.low) + at(time.high)) / 2;
        return {std::max(middle - reach, -90.0), std::min(middle + reach, 90.0)};
    }

private:
    Site site_;
    Angle angle_;
};

// A clear day's light on level ground, over its mean for that day.
class ClearDay final : public CalendarCurve {
public:
    ClearDay(const Calendar& calendar, const Site& site)
        : CalendarCurve(calendar), site_(site), elevation_(calendar, site, SunCurve::Angle::elevation) {}

    [[nodiscard]] double at(double time) const override { return on(day_at(time), elevation_.at(time)); }
    [[nodiscard]] Interval bound(const Interval& time, double now) const override {
        if (time.is_unknown()) return {};
        const sys_days day = day_at(time.low);
        if (day != day_at(time.high)) return {0, most};
        const Interval elevations = elevation_.bound(time, now);
        return {on(day, elevations.low), on(day, elevations.high)};
    }

private:
    /// For a polar day on which the sun only just rises.
    static constexpr double most = 200;

    [[nodiscard]] double on(sys_days day, double elevation) const {
        if (elevation <= 0) return 0;
        const double height = maths::sin(elevation * std::numbers::pi / 180);
        return std::min(height * clear_beam(height) / mean_on(day), most);
    }

    // A running sum asks thousands of times for each day.
    [[nodiscard]] double mean_on(sys_days day) const {
        thread_local std::optional<std::tuple<sys_days, Site, Calendar>> last;
        thread_local double mean = 0;
        if (const std::tuple asked(day, site_, calendar()); last != asked) {
            last = asked;
            const double noon = calendar().time_of(day + std::chrono::hours(12));
            mean = site_.mean_clear_light(site_.sun_at(calendar(), noon).declination);
        }
        return mean;
    }

    Site site_;
    SunCurve elevation_;
};

}  // namespace

CurvesByName calendar_curves(const Calendar& calendar, const std::optional<Site>& site) {
    using Date = year_month_day;
    CurvesByName curves;
    const auto add = [&](const char* name, CyclicCurve::Reading read, CyclicCurve::CycleStart start,
                         Interval range) {
        curves[name] = std::make_shared<const CyclicCurve>(calendar, std::move(read), start, range);
    };
    const auto new_year = [](Date date) { return sys_days(date.year() / 1 / 1); };
    const auto hour = [calendar](double time, Date date) {
        const auto midnight = static_cast<double>((sys_days(date) - calendar.start()).count());
        return (calendar.seconds_at(time) - midnight) / 3600;
    };
    // clang-format off
    add("year", [](double, Date date) { return static_cast<int>(date.year()); },
        [](Date) { return sys_days(); }, {});
    add("month", [](double, Date date) { return static_cast<unsigned>(date.month()); }, new_year, {1, 12});
    add("day_of_month", [](double, Date date) { return static_cast<unsigned>(date.day()); },
        [](Date date) { return sys_days(date.year() / date.month() / 1); }, {1, 31});
    add("day_of_year", [calendar](double time, Date) { return calendar.day_of_year(time); }, new_year, {1, 366});
    add("hour", hour, [](Date date) { return sys_days(date); }, {0, 24});
    // clang-format on
    if (!site) return curves;
    curves["day_length"] = std::make_shared<const DayLength>(calendar, *site);
    curves["sun_elevation"] = std::make_shared<const SunCurve>(calendar, *site, SunCurve::Angle::elevation);
    curves["sun_azimuth"] = std::make_shared<const SunCurve>(calendar, *site, SunCurve::Angle::azimuth);
    curves["clear_day"] = std::make_shared<const ClearDay>(calendar, *site);
    return curves;
}

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/geometry.h>

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace meristem {

/// A date and a time of day, as a clock at the site shows them.
using Moment = std::chrono::sys_seconds;

/// Ties a world's time to dates.
class Calendar {
public:
    /// A year runs from a date to the same date in the next, so some are a day longer than others.
    enum class Unit { hour, day, year };

    /// `start` is the moment of time 0.
    explicit Calendar(Moment start, Unit unit = Unit::day) : start_(start), unit_(unit) {}

    /// Reads 2024-04-01, 2024-04-01T06:30 or 2024-04-01 06:30:00. Throws InvalidInput for anything else.
    [[nodiscard]] static Moment parse(std::string_view text);

    [[nodiscard]] Moment start() const { return start_; }
    [[nodiscard]] Unit unit() const { return unit_; }

    [[nodiscard]] double time_of(Moment moment) const;
    /// Seconds since the start: a whole number, where only rounding would keep it from being one.
    [[nodiscard]] double seconds_at(double time) const;
    /// The last whole second that the time has reached. Dates end 20,000 years from the start.
    [[nodiscard]] Moment moment_at(double time) const;
    /// 1 on the first of January.
    [[nodiscard]] int day_of_year(double time) const;
    /// As ISO 8601 writes it. Midnight is left out, unless the time of day is asked for.
    [[nodiscard]] std::string text_at(double time, bool with_time_of_day = false) const;

    friend bool operator==(const Calendar&, const Calendar&) = default;

private:
    [[nodiscard]] Moment anniversary(int years) const;

    Moment start_;
    Unit unit_;
};

/// The sun's place in the sky, in degrees.
struct SunAngles {
    double declination = 0.0;
    double hour_angle = 0.0;  ///< 0 at true noon, and 15 more with each hour.
};

/// The share of sunlight that clear air lets through, by the sine of the sun's elevation.
[[nodiscard]] double clear_beam(double height);

/// Where on Earth a world lies. East is +x, and south is +z.
struct Site {
    double latitude = 0.0;   ///< Degrees north, from -90 to 90.
    double longitude = 0.0;  ///< Degrees east.
    /// Hours by which the calendar's clock is ahead of UTC. By default, the longitude over 15, rounded.
    std::optional<double> utc_offset{};

    /// Hours from sunrise to sunset, when the sun's centre is 0.833 degrees below the horizon.
    [[nodiscard]] double day_length(std::chrono::sys_days day) const;
    [[nodiscard]] SunAngles sun_at(const Calendar& calendar, double time) const;
    /// Of length 1. The air's refraction is left out.
    [[nodiscard]] Vec3 way_to(const SunAngles& sun) const;
    /// The mean over a day of `clear_beam` on level ground, with the sun at that declination.
    [[nodiscard]] double mean_clear_light(double declination) const;

    friend bool operator==(const Site&, const Site&) = default;
};

}  // namespace meristem

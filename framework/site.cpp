// The sun as seen from a site, by the Astronomical Almanac's short formulas, which are good to 0.01 degrees.

#include <meristem/framework/calendar.h>
#include <meristem/framework/maths.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem {
namespace {

constexpr double radians_in_degree = std::numbers::pi / 180;
constexpr std::chrono::sys_days almanac_epoch = std::chrono::year(2000) / 1 / 1;

double sine_of_degrees(double angle) {
    return maths::sin(angle * radians_in_degree);
}

struct SunOnSphere {
    double sine_of_declination = 0.0;
    double lead = 0.0;  ///< Degrees by which it is ahead of a sun that keeps even time.
};

// So many days after noon at Greenwich on the epoch. The whole days are reduced first, or their rounding
// would be noise that no running sum could follow.
SunOnSphere sun_after(double whole_days, double rest) {
    const auto angle = [&](double first, double daily) {
        return std::remainder(first + daily * whole_days, 360) + daily * rest;
    };
    const double anomaly = angle(357.528, 0.9856003);
    const double mean = angle(280.460, 0.9856474);
    const double along = mean + 1.915 * sine_of_degrees(anomaly) + 0.020 * sine_of_degrees(2 * anomaly);
    const auto tilt = maths::sin_cos((23.439 - 4e-7 * whole_days) * radians_in_degree);
    const auto [sine, cosine] = maths::sin_cos(along * radians_in_degree);
    const double ascension = maths::atan2(tilt.cosine * sine, cosine) / radians_in_degree;
    return {tilt.sine * sine, std::remainder(mean - ascension, 360)};
}

}  // namespace

double Site::day_length(std::chrono::sys_days day) const {
    constexpr double horizon = -0.833;
    const double declination =
        sun_after(static_cast<double>((day - almanac_epoch).count()), -std::remainder(longitude, 360) / 360)
            .sine_of_declination;
    const double cosine_of_sunset =
        (sine_of_degrees(horizon) - sine_of_degrees(latitude) * declination) /
        (sine_of_degrees(90 - std::abs(latitude)) * std::sqrt(1 - declination * declination));
    return 24 * (maths::acos(std::clamp(cosine_of_sunset, -1.0, 1.0)) / std::numbers::pi);
}

SunAngles Site::sun_at(const Calendar& calendar, double time) const {
    const auto day = std::chrono::floor<std::chrono::days>(calendar.moment_at(time));
    const double east = std::remainder(longitude, 360);
    const double hours =
        (calendar.seconds_at(time) - static_cast<double>((day - calendar.start()).count())) / 3600 -
        utc_offset.value_or(std::round(east / 15));
    const SunOnSphere sun = sun_after(static_cast<double>((day - almanac_epoch).count()), (hours - 12) / 24);
    return {maths::asin(sun.sine_of_declination) / radians_in_degree, 15 * (hours - 12) + east + sun.lead};
}

Vec3 Site::way_to(const SunAngles& sun) const {
    const auto north = maths::sin_cos(latitude * radians_in_degree);
    const auto declination = maths::sin_cos(sun.declination * radians_in_degree);
    const auto hour = maths::sin_cos(sun.hour_angle * radians_in_degree);
    const double ahead = declination.cosine * hour.cosine;
    return {-declination.cosine * hour.sine, north.sine * declination.sine + north.cosine * ahead,
            north.sine * ahead - north.cosine * declination.sine};
}

double clear_beam(double height) {
    constexpr double from_overhead = 0.7;
    // The air is never thicker than it is two degrees above the horizon.
    constexpr double least_height = 0.035;
    return height > 0 ? maths::pow(from_overhead, 1 / std::max(height, least_height)) : 0;
}

double Site::mean_clear_light(double declination) const {
    constexpr int steps = 24;
    const double at_six = way_to({declination, 90}).y;
    const double swing = way_to({declination, 0}).y - at_six;
    const double sunset = maths::acos(std::clamp(-at_six / std::max(swing, 1e-300), -1.0, 1.0));
    double sum = 0;
    for (int step = 0; step < steps; ++step) {
        const double height = at_six + swing * maths::cos(sunset * (step + 0.5) / steps);
        sum += height * clear_beam(height);
    }
    return sum / steps * sunset / std::numbers::pi;
}

}  // namespace meristem

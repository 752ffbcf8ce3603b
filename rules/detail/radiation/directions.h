#pragma once

#include <meristem/framework/calendar.h>
#include <meristem/rules/radiation.h>

#include <array>
#include <span>
#include <vector>

// The directions in which light is followed.
namespace meristem::detail::radiation {

struct Direction {
    Vec3 way;            ///< Towards the light, of length 1, and upwards.
    double share = 1.0;  ///< Of its source's light on level ground.
    /// The patch of sky that it stands for: the range of `way.y`, and the width in radians. The sun has none.
    double lowest = 0.0;
    double highest = 0.0;
    double width = 0.0;
    double brightening = 0.0;  ///< The sky's luminance goes as 1 + this times `way.y`.
    /// From 0 to 1, along its main axis and across: where within a voxel its tubes' steps fall.
    std::array<double, 2> phases{0.5, 0.5};

    friend bool operator==(const Direction&, const Direction&) = default;
};

/// Degrees from straight up, and clockwise from north.
[[nodiscard]] Vec3 way_at(double zenith, double azimuth);

[[nodiscard]] std::vector<Direction> sky_directions(const SkySettings& sky);

/// Where a beam has only one direction or two, four copies of each, with other phases. A shadow's edge then
/// does not jump by whole cells.
[[nodiscard]] std::vector<Direction> staggered(std::span<const Direction> beam);

struct SunPath {
    std::vector<Direction> directions{};  ///< None at night.
    double daytime = 1.0;                 ///< The share of the time for which it is up.
    Vec3 middle{};                        ///< Its mean direction by day, or else where it is.
};

/// All such stretches of time have one path of the sun.
[[nodiscard]] bool spans_year(const Calendar& calendar, double from, double to);

/// Over days with about the same declination, the directions stay the same.
[[nodiscard]] SunPath sun_path(const Calendar& calendar, const Site& site, double from, double to,
                               std::size_t most_directions);

}  // namespace meristem::detail::radiation

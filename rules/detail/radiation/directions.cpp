#include <meristem/framework/maths.h>
#include <meristem/rules/detail/radiation/directions.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace meristem::detail::radiation {
namespace {

using std::numbers::pi;

constexpr double seconds_in_day = 86'400;

struct Ring {
    double height = 0.0;  ///< The sine of its elevation.
    double span = 0.0;    ///< In height; all add up to 1.
    int count = 0;
};

// At the points of Gauss and Legendre, from the horizon up.
std::vector<Ring> gauss_rings(int count) {
    std::vector<Ring> rings;
    for (int ring = 0; ring < count; ++ring) {
        double x = -maths::cos(pi * (ring + 0.75) / (count + 0.5));
        double slope = 1;
        for (int step = 0; step < 8; ++step) {
            double before = 1;
            double value = x;
            for (int order = 2; order <= count; ++order)
                before = std::exchange(value, ((2 * order - 1) * x * value - (order - 1) * before) / order);
            slope = count * (x * value - before) / (x * x - 1);
            x -= value / slope;
        }
        rings.push_back({(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)});
    }
    return rings;
}

// Counts are odd where they can be, since opposite directions see an upright leaf alike.
void deal_out(int directions, std::vector<Ring>& rings) {
    const auto need = [](const Ring& ring) {
        return std::sqrt(ring.span * ring.height * std::sqrt(1 - ring.height * ring.height));
    };
    double all = 0;
    for (const Ring& ring : rings) all += need(ring);
    int left = directions;
    for (Ring& ring : rings) {
        ring.count = std::max(3, 2 * static_cast<int>(directions * need(ring) / all / 2) + 1);
        left -= ring.count;
    }
    std::ranges::max_element(rings, {}, &Ring::count)->count += left;
}

/// Sunlight from one direction; its strength is on a surface that faces it.
struct Sunbeam {
    Vec3 way;
    double strength = 0.0;
};

struct Bundle {
    std::vector<Sunbeam> beams;
    Vec3 sum{};
    double strength = 0.0;
    Vec3 spread{};  ///< Sums of squares about the mean, along each axis.

    explicit Bundle(std::vector<Sunbeam> all) : beams(std::move(all)) {
        for (const Sunbeam& beam : beams) {
            sum = sum + beam.way * beam.strength;
            strength += beam.strength;
        }
        for (const Sunbeam& beam : beams) {
            const Vec3 off = beam.way - sum * (1 / strength);
            spread = spread + Vec3{off.x * off.x, off.y * off.y, off.z * off.z} * beam.strength;
        }
    }

    /// 0 for one that is as narrow as an hour's path.
    [[nodiscard]] double blur() const {
        constexpr double narrow = 0.08;
        const double squares = spread.x + spread.y + spread.z;
        return squares > narrow * narrow * strength ? squares : 0;
    }

    /// Across its widest axis.
    [[nodiscard]] std::pair<Bundle, Bundle> halves() const {
        const auto axis = std::max({&Vec3::x, &Vec3::y, &Vec3::z},
                                   [this](auto a, auto b) { return spread.*a < spread.*b; });
        std::vector<Sunbeam> low;
        std::vector<Sunbeam> high;
        for (const Sunbeam& beam : beams)
            (beam.way.*axis * strength < sum.*axis ? low : high).push_back(beam);
        return {Bundle(std::move(low)), Bundle(std::move(high))};
    }
};

std::vector<Direction> bundled(const Bundle& all, std::size_t most) {
    std::vector<Bundle> bundles{all};
    while (bundles.size() < most) {
        Bundle& widest = *std::ranges::max_element(bundles, {}, &Bundle::blur);
        if (widest.blur() == 0) break;
        auto [low, high] = widest.halves();
        widest = std::move(low);
        bundles.push_back(std::move(high));
    }
    std::vector<Direction> directions;
    directions.reserve(bundles.size());
    for (const Bundle& bundle : bundles) directions.push_back({unit(bundle.sum), bundle.sum.y / all.sum.y});
    return directions;
}

std::vector<SunAngles> within_day(const Calendar& calendar, const Site& site, double from, double to) {
    constexpr double seconds_apart = 120;
    const double seconds = calendar.seconds_at(to) - calendar.seconds_at(from);
    const int count = std::max(1, static_cast<int>(std::ceil(seconds / seconds_apart)));
    std::vector<SunAngles> places;
    places.reserve(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i)
        places.push_back(site.sun_at(calendar, std::lerp(from, to, (i + 0.5) / count)));
    return places;
}

std::vector<SunAngles> over_days(const Calendar& calendar, const Site& site, double from, double to,
                                 double days) {
    constexpr int most_days = 24;
    const int count = std::min(most_days, static_cast<int>(std::round(days)));
    const int in_day = count > 1 ? 96 : 360;
    std::vector<SunAngles> places;
    for (int day = 0; day < count; ++day) {
        const double declination =
            site.sun_at(calendar, std::lerp(from, to, (day + 0.5) / count)).declination;
        for (int i = 0; i < in_day; ++i)
            places.push_back({std::round(2 * declination) / 2, 360 * (i + 0.5) / in_day});
    }
    return places;
}

double days_between(const Calendar& calendar, double from, double to) {
    return (calendar.seconds_at(to) - calendar.seconds_at(from)) / seconds_in_day;
}

std::vector<SunAngles> places_of_sun(const Calendar& calendar, const Site& site, double from, double to) {
    const double days = days_between(calendar, from, to);
    if (days < 1 - 1e-9) return within_day(calendar, site, from, to);
    if (!spans_year(calendar, from, to)) return over_days(calendar, site, from, to, days);
    const Calendar any_year(std::chrono::sys_days(std::chrono::year(2001) / 1 / 1));
    return over_days(any_year, site, 0, 365, 365);
}

}  // namespace

Vec3 way_at(double zenith, double azimuth) {
    const auto tilt = maths::sin_cos(zenith * pi / 180);
    const auto turn = maths::sin_cos(azimuth * pi / 180);
    return {tilt.sine * turn.sine, tilt.cosine, -tilt.sine * turn.cosine};
}

std::vector<Direction> sky_directions(const SkySettings& sky) {
    std::vector<Ring> rings = gauss_rings(static_cast<int>(std::round(std::sqrt(sky.directions / 2.5))));
    deal_out(sky.directions, rings);
    const double brightening = sky.pattern == SkyPattern::overcast ? 2 : 0;
    const auto light_of = [&](const Ring& ring) {
        return ring.span * ring.height * (1 + brightening * ring.height);
    };
    double all = 0;
    for (const Ring& ring : rings) all += light_of(ring);
    std::vector<Direction> directions;
    double lowest = 0;
    double phase = 0;
    for (const Ring& ring : rings) {
        // Out of step with one another, and with any rows of plants.
        phase += std::numbers::phi;
        for (int i = 0; i < ring.count; ++i) {
            directions.push_back({way_at(maths::acos(ring.height) * 180 / pi, 360 * (i + phase) / ring.count),
                                  light_of(ring) / all / ring.count, lowest,
                                  std::min(lowest + ring.span, 1.0), 2 * pi / ring.count, brightening});
        }
        lowest += ring.span;
    }
    return directions;
}

std::vector<Direction> staggered(std::span<const Direction> beam) {
    constexpr std::array<std::array<double, 2>, 4> phases{
        {{0.125, 0.625}, {0.375, 0.125}, {0.625, 0.875}, {0.875, 0.375}}};
    if (beam.size() > 2) return {beam.begin(), beam.end()};
    std::vector<Direction> copies;
    for (const Direction& direction : beam) {
        for (const auto& own : phases)
            copies.push_back({.way = direction.way, .share = direction.share / phases.size(), .phases = own});
    }
    return copies;
}

bool spans_year(const Calendar& calendar, double from, double to) {
    return days_between(calendar, from, to) >= 360;
}

SunPath sun_path(const Calendar& calendar, const Site& site, double from, double to,
                 std::size_t most_directions) {
    // Lower than this, a little light on level ground would stand for a beam without bound.
    constexpr double least_height = 0.035;
    const std::vector<SunAngles> places = places_of_sun(calendar, site, from, to);
    std::vector<Sunbeam> beams;
    for (const SunAngles& place : places) {
        const Vec3 way = site.way_to(place);
        if (way.y <= 0) continue;
        const Vec3 raised = unit({way.x, std::max(way.y, least_height), way.z});
        beams.push_back({raised, clear_beam(raised.y)});
    }
    if (beams.empty()) return {{}, 0, site.way_to(site.sun_at(calendar, std::midpoint(from, to)))};
    const double daytime = static_cast<double>(beams.size()) / static_cast<double>(places.size());
    const Bundle all(std::move(beams));
    return {bundled(all, most_directions), daytime, unit(all.sum)};
}

}  // namespace meristem::detail::radiation

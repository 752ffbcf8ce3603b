#include <meristem/framework/maths.h>
#include <meristem/rules/detail/clearance.h>

#include <algorithm>
#include <numbers>
#include <optional>

namespace meristem::detail {
namespace {

constexpr double surface_slack = 1e-9;

// Tests straight ways from one base.
class WayFinder {
public:
    WayFinder(const Shape& shape, const Approach& limb)
        : shape_(shape), base_(limb.base), reach_(limb.reach), at_base_(shape.distance(limb.base)) {
        keep_gap(limb.clearance);
    }

    void keep_gap(double clearance) {
        // With no gap at all, a limb that slides along a wall could not be told from one that crosses it.
        gap_ = std::max(clearance, 1e-4 * reach_);
        if (is_too_near(base_, at_base_)) gap_ = std::min(gap_, at_base_);
    }

    /// The last of a few points along the way that can be reached; nothing if the whole way is clear.
    [[nodiscard]] std::optional<double> blocked_after(const Vec3& heading, double reach) const {
        constexpr int samples = 8;
        Point last{0, at_base_};
        for (int sample = 1; sample <= samples; ++sample) {
            const std::optional<Point> next = clear_point(heading, reach * sample / samples);
            if (!next || !is_clear_between(heading, last, *next, {})) return last.along;
            last = *next;
        }
        return std::nullopt;
    }

    /// Turns away from the surface a degree at a time. It fails in a corner, whose walls turn it to and fro.
    [[nodiscard]] std::optional<Vec3> slide(Vec3 heading) const {
        constexpr int most_steps = 360;
        constexpr double step = std::numbers::pi / 180;
        for (int turns = 0; turns < most_steps; ++turns) {
            const std::optional<double> along = blocked_after(heading, reach_);
            if (!along) return heading;
            const Vec3 away = shape_.outward(base_ + heading * *along);
            Vec3 side = away - heading * dot(heading, away);
            if (norm(side) < 1e-6) side = Rotation{}.turned_towards(heading).left();
            heading = unit(heading + unit(side) * step);
        }
        return std::nullopt;
    }

    /// Tries directions all round, along a Fibonacci spiral from the heading to its opposite.
    [[nodiscard]] std::optional<Vec3> look_around(const Vec3& heading) const {
        constexpr int directions = 4000;
        const Rotation frame = Rotation{}.turned_towards(heading);
        for (int i = 0; i <= directions; ++i) {
            const double ahead = 1 - 2.0 * i / directions;
            const double aside = std::sqrt(1 - ahead * ahead);
            const auto [sine, cosine] = maths::sin_cos(2 * std::numbers::pi * std::numbers::phi * i);
            const Vec3 way = frame * Vec3{aside * cosine, ahead, aside * sine};
            if (!blocked_after(way, reach_)) return way;
        }
        return std::nullopt;
    }

    [[nodiscard]] double room_ahead(const Vec3& heading) const {
        double room = 0;
        for (int halvings = 1; halvings <= 10; ++halvings) {
            const double further = room + std::ldexp(reach_, -halvings);
            if (!blocked_after(heading, further)) room = further;
        }
        return room;
    }

private:
    struct Point {
        double along = 0.0;
        double distance = 0.0;
    };

    struct Search {
        int depth = 0;
        /// The steepest so far: a formula's value may change faster than a distance would.
        double slope = 1.0;
    };

    // A composite shape's distance also falls to 0 where two of its solids merely touch, or share a face that
    // has been cut away. So something solid has to be found there.
    [[nodiscard]] bool is_too_near(const Vec3& point, double distance) const {
        if (distance >= gap_ - surface_slack) return false;
        if (distance < -surface_slack) return true;
        const Vec3 inward = shape_.outward(point) * -1;
        const auto is_solid = [&](const Vec3& offset) {
            return shape_.distance(point + offset) < -surface_slack;
        };
        if (is_solid(inward * (distance + 100 * surface_slack)) || is_solid(inward * gap_)) return true;
        return std::ranges::any_of(std::array<Vec3, 3>{{{gap_, 0, 0}, {0, gap_, 0}, {0, 0, gap_}}},
                                   [&](const Vec3& axis) { return is_solid(axis) || is_solid(axis * -1); });
    }

    [[nodiscard]] std::optional<Point> clear_point(const Vec3& heading, double along) const {
        const Vec3 point = base_ + heading * along;
        const double distance = shape_.distance(point);
        if (is_too_near(point, distance)) return std::nullopt;
        return Point{along, distance};
    }

    // Halves the stretch until the distances at its ends leave no room for a wall, however thin.
    [[nodiscard]] bool is_clear_between(const Vec3& heading, const Point& from, const Point& to,
                                        Search search) const {
        constexpr int sliding_depth = 5;
        constexpr int deepest = 30;
        const double length = to.along - from.along;
        const double mean = (from.distance + to.distance) / 2;
        const bool has_room = mean - search.slope * length / 2 >= (gap_ > 0 ? 0.75 * gap_ : gap_);
        if ((has_room && search.depth > 0) || search.depth == deepest || length <= 0) return true;
        const std::optional<Point> middle = clear_point(heading, from.along + length / 2);
        if (!middle) return false;
        // Along a surface the distances never leave room, but nor do they dip as they would at a wall. That
        // cannot be seen of a wall on which the base itself lies.
        const bool dips = mean - middle->distance > 0.01 * length;
        if (!dips && (has_room || (search.depth >= sliding_depth && from.along > 0))) return true;
        const double rise =
            std::max(std::abs(middle->distance - from.distance), std::abs(to.distance - middle->distance));
        search = {search.depth + 1, std::max(search.slope, 2 * rise / length)};
        return is_clear_between(heading, from, *middle, search) &&
               is_clear_between(heading, *middle, to, search);
    }

    const Shape& shape_;
    Vec3 base_;
    double reach_;
    double at_base_;
    double gap_ = 0.0;
};

}  // namespace

Rotation facing_up(const Rotation& orientation) {
    constexpr double least_slant = 1e-6;
    const Vec3 up = orientation.inverse() * Vec3{0, 1, 0};
    if (std::abs(up.x) + std::abs(up.z) < least_slant) return orientation;
    const auto [sine, cosine] = maths::sin_cos(maths::atan2(up.x, up.z) / 2);
    return orientation * Rotation{0, sine, 0, cosine};
}

Course keep_clear(const Shape& shape, const Approach& limb) {
    if (limb.reach <= 0) return {limb.heading};
    WayFinder finder(shape, limb);
    if (const auto heading = finder.slide(limb.heading)) return {*heading};
    for (const double clearance : {limb.clearance, limb.clearance / 16}) {
        finder.keep_gap(clearance);
        if (const auto heading = finder.look_around(limb.heading)) return {*heading};
    }
    finder.keep_gap(limb.clearance);
    return {limb.heading, finder.room_ahead(limb.heading)};
}

}  // namespace meristem::detail

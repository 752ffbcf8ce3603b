#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/maths.h>
#include <meristem/framework/shade.h>
#include <meristem/rules/detail/steer_pass.h>
#include <meristem/rules/radiation.h>
#include <meristem/rules/steering.h>

#include <numbers>

namespace meristem {
namespace {

using detail::Course;
using detail::Cue;
using detail::SteeredLimb;

constexpr Vec3 up{0, 1, 0};

Vec3 bend(const Vec3& heading, const Vec3& direction, double strength) {
    const Vec3 side = direction - heading * dot(heading, direction);
    const double aside = norm(side);
    // The angle between them is at least its sine, so a weak pull never gets all the way.
    constexpr double weak = 0.99;
    const double angle = strength < weak
                             ? strength * aside
                             : std::min(strength * aside, maths::atan2(aside, dot(heading, direction)));
    const auto [sine, cosine] = maths::sin_cos(angle);
    return heading * cosine + unit(side) * sine;
}

Vec3 brightest_way(PlantView plant, const Vec3& point) {
    return Radiation::of(plant).brightest_at(point);
}

// Within an expression, `radiation` may be a scene's own parameter.
std::vector<std::string> named_directions(const RuleSettings& settings) {
    std::vector<std::string> names{"up", "down", "light"};
    if (detail::is_identifier(settings.text("towards"))) names.emplace_back("radiation");
    return names;
}

ObstacleSettings read_surface(const RuleSettings& settings) {
    ObstacleSettings surface{settings.shape("shape")};
    return {surface.shape, settings.formula("clearance", surface.clearance),
            settings.formula("reach", surface.reach), settings.formula("when", surface.when)};
}

template <class T>
void describe_surface(RuleType<T>& type) {
    type.let_key();
    type.key("when", "When a limb turns; by default, in the tick of its birth");
    type.key("shape", "The solid, in the world's frame");
    type.key("clearance", "The gap to keep");
    type.key("reach", "How far ahead a limb looks");
}

}  // namespace

void Tropism::describe(RuleType<Tropism>& type) {
    type.let_key();
    type.key("when", "When a limb turns; by default, in the tick of its birth");
    type.key("towards", "up, down, light, radiation, or [x, y, z]");
    type.key("strength", "Radians for a limb at right angles to it; all the way if left out");
    type.key("face_up", "Where this holds, a limb also twists until its upper side faces the sky");
}

Tropism::Tropism(const RuleSettings& settings)
    : settings_{.when = settings.formula("when", TropismSettings{}.when),
                .face_up = settings.formula("face_up", 0)} {
    if (settings.has("strength")) settings_.strength = settings.formula("strength");
    const std::vector<Formula> parts = settings.formulas("towards");
    if (parts.size() == 3) {
        settings_.towards = {parts[0], parts[1], parts[2]};
    } else if (parts.size() != 1) {
        settings.reject("towards", "expected up, down, light, radiation, or [x, y, z]");
    } else if (const std::size_t named = settings.choice("towards", named_directions(settings)); named < 2) {
        settings_.towards = {0, named == 0 ? 1 : -1, 0};
    } else {
        settings_.by_radiation = named == 3;
    }
}

std::shared_ptr<const Rule> Tropism::compile(RuleBuilder& builder) const {
    const auto [x, y, z] = settings_.towards.value_or(std::array<Formula, 3>{0, 0, 0});
    const bool follows_light = !settings_.towards;
    if (follows_light && settings_.by_radiation) builder.needs_system("radiation", "{sky: {light: 1}}");
    if (follows_light && !settings_.by_radiation) rely_on_shade(builder);
    const auto steer = [follows_light, find_light = settings_.by_radiation ? brightest_way : brighter_side,
                        all_the_way = !settings_.strength](const SteeredLimb& limb) -> Course {
        const Vec3 given = unit({limb.values[0], limb.values[1], limb.values[2]});
        const Vec3 direction = follows_light ? find_light(limb.plant, limb.base) : given;
        Course course{.heading = limb.heading, .faces_up = limb.values[4] != 0};
        if (direction != Vec3{})
            course.heading = all_the_way ? direction : bend(limb.heading, direction, limb.values[3]);
        return course;
    };
    return detail::compile_steering(builder, settings_.when,
                                    {x, y, z, settings_.strength.value_or(0), settings_.face_up}, steer,
                                    follows_light ? Cue::light : Cue::direction);
}

void Obstacle::describe(RuleType<Obstacle>& type) {
    describe_surface(type);
}

Obstacle::Obstacle(const RuleSettings& settings) : settings_(read_surface(settings)) {}

std::shared_ptr<const Rule> Obstacle::compile(RuleBuilder& builder) const {
    const auto steer = [shape = settings_.shape](const SteeredLimb& limb) {
        return detail::keep_clear(shape, {limb.base, limb.heading, limb.values[0], limb.values[1]});
    };
    return detail::compile_steering(builder, settings_.when, {settings_.reach, settings_.clearance}, steer,
                                    Cue::place);
}

void Support::describe(RuleType<Support>& type) {
    describe_surface(type);
    type.key("sense", "The distance within which a limb clings");
    type.key("twine", "Degrees from straight up at which it climbs");
}

Support::Support(const RuleSettings& settings)
    : settings_{read_surface(settings), settings.formula("sense", 1), settings.formula("twine", 0)} {}

std::shared_ptr<const Rule> Support::compile(RuleBuilder& builder) const {
    const ObstacleSettings& surface = settings_.surface;
    const auto steer = [shape = surface.shape](const SteeredLimb& limb) -> Course {
        const double reach = limb.values[0];
        const double clearance = limb.values[1];
        // A limb that is too far off to cling may still be long enough to pierce it.
        if (shape.distance(limb.base) > limb.values[2] || reach <= 0)
            return detail::keep_clear(shape, {limb.base, limb.heading, reach, clearance / 2});
        const Vec3 outward = shape.outward(limb.base);
        Vec3 rising = unit(up - outward * dot(up, outward));
        // On top of it, there is no way up: go on as before.
        if (std::abs(dot(up, outward)) > 0.99)
            rising = unit(limb.heading - outward * dot(limb.heading, outward));
        const double twine = limb.values[3] * std::numbers::pi / 180;
        const Vec3 ahead =
            limb.base + (rising * maths::cos(twine) + cross(rising, outward) * maths::sin(twine)) * reach;
        const Vec3 on_surface = ahead - shape.outward(ahead) * (shape.distance(ahead) - clearance);
        const Vec3 heading = unit(on_surface - limb.base);
        return detail::keep_clear(
            shape, {limb.base, heading == Vec3{} ? limb.heading : heading, reach, clearance / 2});
    };
    return detail::compile_steering(builder, surface.when,
                                    {surface.reach, surface.clearance, settings_.sense, settings_.twine},
                                    steer, Cue::place);
}

}  // namespace meristem

#include <meristem/viewer/detail/scale_figure.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

ScaleFigure person(const Vec3& foot, double metre) {
    constexpr Colour jacket{0.68, 0.2, 0.13};
    constexpr Colour trousers{0.2, 0.24, 0.33};
    constexpr Colour skin{0.72, 0.55, 0.44};
    constexpr Colour dark{0.22, 0.17, 0.13};
    ScaleFigure figure{.label = "The person is 1.75 m tall"};
    // An ovoid's taper is its depth over its width.
    const auto add = [&](Form form, const Vec3& from, const Vec3& to, double radius, double taper,
                         const Colour& colour) {
        figure.parts.push_back({.form = form,
                                .base = foot + from * metre,
                                .orientation = Rotation{}.turned_towards(to - from),
                                .length = distance(from, to) * metre,
                                .radius = radius * metre,
                                .taper = taper,
                                .colour = colour});
    };
    for (const double side : {-1.0, 1.0}) {
        add(Form::ovoid, {0.12 * side, 0.04, -0.09}, {0.14 * side, 0.04, 0.19}, 0.055, 1, dark);
        add(Form::tube, {0.12 * side, 0.06, -0.02}, {0.105 * side, 0.5, 0.01}, 0.048, 1.3, trousers);
        add(Form::tube, {0.105 * side, 0.5, 0.01}, {0.085 * side, 0.94, 0}, 0.062, 1.45, trousers);
        add(Form::tube, {0.245 * side, 1.13, -0.02}, {0.185 * side, 1.41, 0}, 0.046, 1.25, jacket);
        add(Form::tube, {0.25 * side, 0.89, 0.05}, {0.245 * side, 1.13, -0.02}, 0.036, 1.28, jacket);
        add(Form::ovoid, {0.25 * side, 0.76, 0.07}, {0.25 * side, 0.91, 0.05}, 0.026, 1.5, skin);
        add(Form::tube, {0.06 * side, 0.9, 0}, {0.08 * side, 1.37, 0}, 0.115, 1, jacket);
    }
    add(Form::tube, {0, 1.44, 0}, {0, 1.58, 0.005}, 0.05, 1, skin);
    add(Form::ovoid, {0, 1.51, 0.015}, {0, 1.74, 0.01}, 0.078, 1.2, skin);
    add(Form::ovoid, {0, 1.58, -0.02}, {0, 1.75, 0}, 0.084, 1.15, dark);
    return figure;
}

ScaleFigure banded_rule(const Vec3& foot, double height, double metre) {
    const double band = std::pow(10.0, std::floor(std::log10(height / metre / 2.5)));
    ScaleFigure figure{.label = band < 0.005 ? fmt::format("Each band is {:g} mm", 1000 * band)
                                             : fmt::format("Each band is {:g} cm", 100 * band)};
    for (int number = 0; number < height / metre / band; ++number) {
        figure.parts.push_back(
            {.form = Form::box,
             .base = foot + Vec3{0, number * band * metre, 0},
             .length = band * metre,
             .radius = 0.012 * height,
             .taper = 0.4,
             .colour = number % 2 == 0 ? Colour{0.75, 0.12, 0.1} : Colour{0.95, 0.95, 0.92}});
    }
    return figure;
}

}  // namespace

ScaleFigure scale_figure(std::span<const PlantDrawable* const> plants, const Terrain& terrain,
                         const Lens& lens, double metre) {
    const auto remoteness = [&](const PlantDrawable* plant) {
        const osg::Vec3d apart = lens.viewpoint.target - plant->foot();
        return plant->bounds().valid() ? std::hypot(apart.x(), apart.z()) : HUGE_VAL;
    };
    const auto nearest = std::ranges::min_element(plants, {}, remoteness);
    if (nearest == plants.end() || !(*nearest)->bounds().valid()) return {};
    const PlantDrawable& plant = **nearest;
    const osg::BoundingBox box = or_unit_box(plant.bounds());
    const double height = std::max(box.yMax() - plant.foot().y(), box.radius() / 2);
    const bool is_tall = height > 1.5 * metre;
    const double x = is_tall ? plant.foot().x() + 2 * plant.trunk_radius() +
                                   std::min(0.5 * metre + 0.05 * height, 2.5 * metre)
                             : box.xMax() + 0.04 * height;
    const double z = plant.foot().z();
    const Vec3 foot{x, height_or(terrain, x, z, plant.foot().y()), z};
    return is_tall ? person(foot, metre) : banded_rule(foot, height, metre);
}

}  // namespace meristem::detail

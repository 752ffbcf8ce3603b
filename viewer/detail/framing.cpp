#include <meristem/viewer/detail/framing.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {

osg::BoundingBox or_unit_box(const osg::BoundingBox& box) {
    return box.valid() && std::isfinite(box.radius()) && box.radius() > 0
               ? box
               : osg::BoundingBox(-1, 0, -1, 1, 2, 1);
}

osg::BoundingSphere in_steps_round(const osg::BoundingBox& box) {
    const float radius = std::pow(1.25F, std::ceil(std::log(1.2F * box.radius()) / std::log(1.25F)));
    const auto snapped = [step = radius / 8](float place) { return step * std::round(place / step); };
    return {{snapped(box.center().x()), snapped(box.center().y()), snapped(box.center().z())}, radius};
}

Viewpoint viewpoint_of(const Camera& camera) {
    const Vec3 way = unit(camera.eye - camera.target);
    return {{camera.target.x, camera.target.y, camera.target.z},
            {way.x, way.y, way.z},
            distance(camera.eye, camera.target),
            camera.field_of_view};
}

bool Lens::sees(const osg::BoundingBox& box) const {
    osg::Vec3d right = osg::Vec3d(osg::Y_AXIS) ^ viewpoint.direction;
    if (right.normalize() == 0) right = osg::X_AXIS;
    const osg::Vec3d centre = osg::Vec3d(box.center()) - viewpoint.eye();
    const osg::Vec3d half = (box._max - box._min) / 2;
    const auto is_beyond = [&](const osg::Vec3d& side, double spread) {
        const osg::Vec3d outward = side + viewpoint.direction * spread;
        return centre * outward >
               half * osg::Vec3d(std::abs(outward.x()), std::abs(outward.y()), std::abs(outward.z()));
    };
    const osg::Vec3d up = viewpoint.direction ^ right;
    return !is_beyond(right, slope * aspect) && !is_beyond(-right, slope * aspect) && !is_beyond(up, slope) &&
           !is_beyond(-up, slope) && !is_beyond(viewpoint.direction, 0);
}

double Lens::pixel_at(const osg::BoundingBox& box) const {
    osg::Vec3d apart = viewpoint.eye();
    for (int axis = 0; axis < 3; ++axis)
        apart[axis] = std::max({box._min[axis] - apart[axis], apart[axis] - box._max[axis], 0.0});
    return apart.length() * pixel_size();
}

double height_or(const Terrain& terrain, double x, double z, double fallback) {
    try {
        return terrain.height(x, z);
    } catch (const InvalidInput&) {
        return fallback;
    }
}

osg::Vec3d across_time() {
    const osg::Vec3d way(0.72, 0.4, 0.57);
    return way / way.length();
}

osg::Vec3d usual_direction(const osg::BoundingBox& subject, const Terrain& terrain) {
    const osg::BoundingBox box = or_unit_box(subject);
    const osg::Vec3d size = box._max - box._min;
    const double flatness = std::clamp((size.z() - 1.5 * size.y()) / (size.z() + 1e-30), 0.0, 1.0);
    double elevation = osg::DegreesToRadians(7 + 23 * flatness);
    const double azimuth = osg::DegreesToRadians(10.0);
    const osg::Vec3d middle = box.center();
    const double level = height_or(terrain, middle.x(), middle.z(), 0);
    for (int step = 1; step <= 10 && !terrain.is_level(); ++step) {
        const double away = step / 2.0 * box.radius();
        const double rise = height_or(terrain, middle.x() + away * std::sin(azimuth),
                                      middle.z() + away * std::cos(azimuth), level) -
                            level;
        elevation = std::max(elevation, std::min(std::atan2(rise, away) + osg::DegreesToRadians(7.0),
                                                 osg::DegreesToRadians(80.0)));
    }
    return {std::cos(elevation) * std::sin(azimuth), std::sin(elevation),
            std::cos(elevation) * std::cos(azimuth)};
}

Framer::Framer(const osg::Vec3d& direction, double aspect) : direction_(direction) {
    const double slope = Viewpoint{}.slope() / 1.2;
    osg::Vec3d right = osg::Vec3d(osg::Y_AXIS) ^ direction;
    right.normalize();
    sides_ = {{{right, slope * aspect * 1.08}, {direction ^ right, slope}}};
}

void Framer::include(const osg::BoundingSphere& sphere) {
    const osg::Vec3d centre = sphere.center();
    for (auto& [across, slope, reach] : sides_) {
        const double allowance = slope * (centre * direction_) + sphere.radius();
        reach = {std::max(reach[0], allowance + centre * across),
                 std::max(reach[1], allowance - centre * across)};
    }
}

Viewpoint Framer::viewpoint(const osg::Vec3d& middle) const {
    Viewpoint viewpoint{direction_ * (middle * direction_), direction_, 0};
    for (const auto& [across, slope, reach] : sides_) {
        viewpoint.target += across * ((reach[0] - reach[1]) / 2);
        viewpoint.distance =
            std::max(viewpoint.distance, (reach[0] + reach[1]) / (2 * slope) - middle * direction_);
    }
    return viewpoint;
}

}  // namespace meristem::detail

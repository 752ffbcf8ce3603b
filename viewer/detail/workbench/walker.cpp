#include <meristem/viewer/detail/workbench/walker.h>

#include <algorithm>

namespace meristem::detail {

Walker::Walker(const WorldSceneGraph& picture, const Viewpoint& from, double metre)
    : picture_(&picture), foot_(from.eye()), bearing_(std::atan2(-from.direction.x(), from.direction.z())) {
    const osg::BoundingBox box = or_unit_box(picture.bounds());
    const osg::Vec3d size = box._max - box._min;
    const double tallest = std::max<double>(picture.tallest(), box.radius() / 100);
    height_ = std::min(appearance::eye_level * metre, 0.7 * tallest);
    osg::Vec3d outward = foot_ - osg::Vec3d(box.center());
    outward.y() = 0;
    const double edge = std::max(size.x(), size.z()) / 2 + tallest / 3;
    if (outward.normalize() > edge) foot_ = osg::Vec3d(box.center()) + outward * edge;
    foot_.y() = box.yMin();
    step(0, 0);
}

Viewpoint Walker::viewpoint() const {
    const osg::Vec3d ahead(std::cos(pitch_) * std::sin(bearing_), std::sin(pitch_),
                           -std::cos(pitch_) * std::cos(bearing_));
    const double distance = 4 * height_;
    return {foot_ + osg::Vec3d(0, height_, 0) + ahead * distance, -ahead, distance,
            appearance::walkers_field_of_view};
}

void Walker::look(double right, double up) {
    constexpr double steepest = 1.55;
    bearing_ += right;
    pitch_ = std::clamp(pitch_ + up, -steepest, steepest);
}

void Walker::step(double forward, double right) {
    const osg::Vec3d ahead(std::sin(bearing_), 0, -std::cos(bearing_));
    foot_ += (ahead * forward + (ahead ^ osg::Vec3d(osg::Y_AXIS)) * right) * height_;
    for (const PlantDrawable& plant : picture_->plants()) {
        osg::Vec3d apart = foot_ - osg::Vec3d(plant.foot());
        apart.y() = 0;
        const double radius = plant.trunk_radius();
        const double clearance = radius > 0.02 * height_ ? radius + 0.25 * height_ : 0;
        if (const double distance = apart.normalize(); distance < clearance)
            foot_ += apart * (clearance - distance);
    }
    foot_.y() = height_or(picture_->terrain(), foot_.x(), foot_.z(), foot_.y());
}

}  // namespace meristem::detail

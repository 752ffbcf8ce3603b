#include <meristem/viewer/detail/workbench/orbit.h>

#include <algorithm>

namespace meristem::detail {

void Orbit::reset(const std::optional<Camera>& camera) {
    *this = {};
    if (!camera) return;
    viewpoint_ = viewpoint_of(*camera);
    is_framing_ = false;
    is_placed_ = true;
}

void Orbit::resume_framing() {
    if (std::exchange(walker_, std::nullopt)) is_turned_ = false;
    viewpoint_.field_of_view = Viewpoint{}.field_of_view;
    is_framing_ = is_resumed_ = true;
}

void Orbit::start_walking(const WorldSceneGraph& picture, double metre) {
    viewpoint_ = walker_.emplace(picture, viewpoint_, metre).viewpoint();
    is_framing_ = false;
}

void Orbit::step(double forward, double right) {
    if (!walker_) return;
    walker_->step(forward, right);
    viewpoint_ = walker_->viewpoint();
}

void Orbit::turn(double right, double up) {
    if (walker_) {
        walker_->look(2 * right, 2 * up);
        return step(0, 0);
    }
    constexpr double radians_across = 3;
    constexpr double steepest = 1.55;
    const osg::Vec3d& way = viewpoint_.direction;
    const double azimuth = std::atan2(way.x(), way.z()) - radians_across * right;
    const double elevation = std::clamp(std::asin(way.y()) - radians_across * up, -steepest, steepest);
    viewpoint_.direction = {std::cos(elevation) * std::sin(azimuth), std::sin(elevation),
                            std::cos(elevation) * std::cos(azimuth)};
    is_turned_ = is_resumed_ = true;
}

void Orbit::pan(double right, double up) {
    if (walker_) return step(-4 * up, -4 * right);
    osg::Vec3d across = osg::Vec3d(osg::Y_AXIS) ^ viewpoint_.direction;
    across.normalize();
    viewpoint_.target -= (across * right + (viewpoint_.direction ^ across) * up) *
                         (2 * viewpoint_.slope() * viewpoint_.distance);
    is_framing_ = false;
}

void Orbit::zoom(double factor, const osg::Vec3d& towards) {
    if (walker_) return step(-4 * std::log(factor), 0);
    const double distance = std::clamp(viewpoint_.distance * factor, 1e-6, 1e12);
    const osg::Vec3d kept =
        viewpoint_.eye() + towards * (viewpoint_.distance / -(towards * viewpoint_.direction));
    viewpoint_.target = kept + (viewpoint_.target - kept) * (distance / viewpoint_.distance);
    viewpoint_.distance = distance;
    is_framing_ = false;
}

bool Orbit::follow(const WorldSceneGraph& picture, double aspect, double seconds) {
    constexpr double easing_seconds = 0.25;
    if (!is_framing_) return false;
    const Viewpoint goal =
        picture.framing(is_turned_ ? viewpoint_.direction : picture.usual_direction(), aspect);
    const double gap = (goal.eye() - viewpoint_.eye()).length() + (goal.target - viewpoint_.target).length();
    if (gap < 1e-9 * goal.distance) return false;
    // Arriving exactly makes the picture at rest independent of the frame rate.
    const double share =
        !is_placed_ || gap < 2e-3 * goal.distance ? 1 : 1 - std::exp(-seconds / easing_seconds);
    viewpoint_.target = viewpoint_.target * (1 - share) + goal.target * share;
    viewpoint_.direction = viewpoint_.direction * (1 - share) + goal.direction * share;
    viewpoint_.direction.normalize();
    viewpoint_.distance = std::lerp(viewpoint_.distance, goal.distance, share);
    is_placed_ = picture.bounds().valid();
    return true;
}

}  // namespace meristem::detail

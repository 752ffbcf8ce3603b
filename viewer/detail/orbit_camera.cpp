#include <meristem/viewer/detail/orbit_camera.h>

#include <cmath>

namespace meristem::detail {
namespace {

constexpr double easing_seconds = 0.25;

struct UprightFrame final : osgGA::CameraManipulator::CoordinateFrameCallback {
    [[nodiscard]] osg::CoordinateFrame getCoordinateFrame(const osg::Vec3d& /*position*/) const override {
        return osg::Matrixd::rotate(osg::Vec3d(osg::Z_AXIS), osg::Vec3d(osg::Y_AXIS));
    }
};

}  // namespace

OrbitCamera::OrbitCamera() : osgGA::OrbitManipulator(PROCESS_MOUSE_WHEEL) {
    setAllowThrow(false);
    setWheelZoomFactor(-0.12);
    setMinimumDistance(1e-6, false);
}

void OrbitCamera::stand_upright() {
    setCoordinateFrameCallback(new UprightFrame);
}

void OrbitCamera::stand_at(const Viewpoint& viewpoint) {
    setTransformation(viewpoint.eye(), viewpoint.target, osg::Y_AXIS);
    framing_ = false;
    placed_ = true;
}

Viewpoint OrbitCamera::viewpoint() const {
    return {getCenter(), getRotation() * osg::Vec3d(osg::Z_AXIS), getDistance()};
}

bool OrbitCamera::follow(const Picture& picture, double aspect, double seconds) {
    aspect_ = aspect;
    if (!framing_) return false;
    const Viewpoint now = viewpoint();
    const Viewpoint goal = picture.framing(
        orbited_ ? now.direction : usual_direction(picture.bounds(), picture.terrain()), aspect);
    const double gap = (goal.eye() - now.eye()).length() + (goal.target - now.target).length();
    if (gap < 1e-9 * goal.distance) return false;
    // Arriving exactly makes the picture at rest independent of the frame rate.
    const bool arrives = !placed_ || gap < 2e-3 * goal.distance;
    const double share = arrives ? 1 : 1 - std::exp(-seconds / easing_seconds);
    setTransformation(now.eye() * (1 - share) + goal.eye() * share,
                      now.target * (1 - share) + goal.target * share, osg::Y_AXIS);
    placed_ = picture.bounds().valid();
    return true;
}

bool OrbitCamera::performMovementLeftMouseButton(double seconds, double dx, double dy) {
    orbited_ = true;
    return OrbitManipulator::performMovementLeftMouseButton(seconds, dx, dy);
}

bool OrbitCamera::performMovementMiddleMouseButton(double seconds, double dx, double dy) {
    framing_ = false;
    return OrbitManipulator::performMovementMiddleMouseButton(seconds, dx * aspect_, dy);
}

bool OrbitCamera::performMovementRightMouseButton(double seconds, double dx, double dy) {
    return performMovementMiddleMouseButton(seconds, dx, dy);
}

void OrbitCamera::zoomModel(float amount, bool push_forward) {
    framing_ = false;
    OrbitManipulator::zoomModel(amount, push_forward);
}

}  // namespace meristem::detail

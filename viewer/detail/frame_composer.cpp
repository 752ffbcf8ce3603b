#include <meristem/viewer/detail/frame_composer.h>
#include <meristem/viewer/detail/shaders.h>

#include <osg/Geometry>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
FrameComposer::FrameComposer() {
    node_->addChild(legend_.node());
}

PlantsDrawn FrameComposer::show(WorldSceneGraph& picture, const Viewpoint& viewpoint, osg::Camera& camera,
                                const FrameSettings& settings) {
    constexpr unsigned scenery = 1;
    if (node_->getNumChildren() > scenery) node_->removeChild(scenery);
    node_->addChild(picture.node());
    legend_.update(picture, *camera.getViewport());
    const osg::BoundingBox box = or_unit_box(picture.bounds());
    const double to_centre = (osg::Vec3d(box.center()) - viewpoint.eye()) * -viewpoint.direction;
    const double reach = (!picture.terrain().is_level() ? 2 * Landscape::reach : 2) * box.radius();
    const double far = std::max(to_centre, 0.0) + reach;
    const double near = std::max(
        to_centre - reach, std::min(far, viewpoint.distance) / (!picture.terrain().is_level() ? 50 : 200));
    const Lens lens{viewpoint, camera.getViewport()->aspectRatio(), camera.getViewport()->height()};
    camera.setComputeNearFarMode(osg::Camera::DO_NOT_COMPUTE_NEAR_FAR);
    camera.setCullingMode(osg::Camera::NO_CULLING);
    camera.setProjectionMatrixAsPerspective(field_of_view, camera.getViewport()->aspectRatio(), near, far);
    camera.setViewMatrixAsLookAt(viewpoint.eye(), viewpoint.target, osg::Y_AXIS);
    return picture.prepare(lens, settings);
}

}  // namespace meristem::detail

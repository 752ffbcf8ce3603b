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
    const osg::BoundingBox box = or_unit_box(picture.bounds());
    const double to_centre = (osg::Vec3d(box.center()) - viewpoint.eye()).length();
    // The depth's precision goes by the near plane alone.
    const double near = std::min(viewpoint.distance, to_centre + box.radius()) / 100;
    const double far = 3 * Landscape::reach * (to_centre + box.radius() + viewpoint.distance);
    const Lens lens{viewpoint, camera.getViewport()->aspectRatio(), camera.getViewport()->height()};
    camera.setComputeNearFarMode(osg::Camera::DO_NOT_COMPUTE_NEAR_FAR);
    camera.setCullingMode(osg::Camera::NO_CULLING);
    camera.setProjectionMatrixAsPerspective(viewpoint.field_of_view, camera.getViewport()->aspectRatio(),
                                            near, far);
    camera.setViewMatrixAsLookAt(viewpoint.eye(), viewpoint.target, osg::Y_AXIS);
    const PlantsDrawn drawn = picture.prepare(lens, settings);
    legend_.update(picture, *camera.getViewport());
    return drawn;
}

}  // namespace meristem::detail

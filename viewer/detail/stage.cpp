#include <meristem/viewer/detail/shaders.h>
#include <meristem/viewer/detail/stage.h>

#include <osg/Geometry>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

osg::ref_ptr<osg::Geometry> backdrop() {
    const osg::ref_ptr<osg::Vec2Array> corners = new osg::Vec2Array;
    corners->asVector() = {{-1, -1}, {3, -1}, {-1, 3}};
    osg::ref_ptr<osg::Geometry> geometry = new osg::Geometry;
    geometry->setUseDisplayList(false);
    geometry->setVertexArray(corners);
    geometry->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLES, 0, 3));
    geometry->setCullingActive(false);
    // Without depth, so that roots show through the ground.
    osg::StateSet* state = geometry->getOrCreateStateSet();
    state->setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    state->setRenderBinDetails(-2, "RenderBin");
    state->setAttribute(backdrop_program());
    return geometry;
}

}  // namespace

Stage::Stage() {
    for (const auto& uniform : {eye_, pixel_size_, scenery_scale_})
        node_->getOrCreateStateSet()->addUniform(uniform);
    node_->addChild(backdrop());
    node_->addChild(legend_.node());
}

void Stage::show(const Picture& picture, const Viewpoint& viewpoint, osg::Camera& camera) {
    constexpr unsigned scenery = 2;
    if (node_->getNumChildren() > scenery) node_->removeChild(scenery);
    node_->addChild(picture.node());
    legend_.update(picture, *camera.getViewport());
    const osg::BoundingBox box = or_unit_box(picture.bounds());
    const double to_centre = (osg::Vec3d(box.center()) - viewpoint.eye()) * -viewpoint.direction;
    const double far = std::max(to_centre, 0.0) + 2 * box.radius();
    const double near = std::max(to_centre - 2 * box.radius(), std::min(far, viewpoint.distance) / 200);
    camera.setComputeNearFarMode(osg::Camera::DO_NOT_COMPUTE_NEAR_FAR);
    camera.setCullingMode(osg::Camera::NO_CULLING);
    camera.setProjectionMatrixAsPerspective(field_of_view, camera.getViewport()->aspectRatio(), near, far);
    camera.setViewMatrixAsLookAt(viewpoint.eye(), viewpoint.target, osg::Y_AXIS);
    eye_->set(osg::Vec3(viewpoint.eye()));
    pixel_size_->set(static_cast<float>(2 * half_view_slope() / camera.getViewport()->height()));
    scenery_scale_->set(static_cast<float>(std::max<double>(viewpoint.distance / 2, box.radius())));
}

}  // namespace meristem::detail

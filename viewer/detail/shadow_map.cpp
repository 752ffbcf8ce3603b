#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/shaders.h>
#include <meristem/viewer/detail/shadow_map.h>

namespace meristem::detail {
namespace {

constexpr int map_side = 2048;

}  // namespace

ShadowMap::ShadowMap(osg::StateSet& state) : state_(&state) {
    depths_->setTextureSize(map_side, map_side);
    depths_->setInternalFormat(GL_DEPTH_COMPONENT24);
    depths_->setSourceFormat(GL_DEPTH_COMPONENT);
    depths_->setShadowComparison(true);
    depths_->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    for (const auto axis : {osg::Texture::WRAP_S, osg::Texture::WRAP_T})
        depths_->setWrap(axis, osg::Texture::CLAMP_TO_EDGE);

    camera_->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    camera_->setRenderOrder(osg::Camera::PRE_RENDER);
    camera_->setRenderTargetImplementation(osg::Camera::FRAME_BUFFER_OBJECT);
    camera_->setImplicitBufferAttachmentMask(0, 0);
    camera_->attach(osg::Camera::DEPTH_BUFFER, depths_);
    camera_->setDrawBuffer(GL_NONE);
    camera_->setReadBuffer(GL_NONE);
    camera_->setClearMask(GL_DEPTH_BUFFER_BIT);
    camera_->setComputeNearFarMode(osg::Camera::DO_NOT_COMPUTE_NEAR_FAR);
    camera_->setCullingMode(osg::Camera::NO_CULLING);
    camera_->setCullingActive(false);
    camera_->setViewport(0, 0, map_side, map_side);
    camera_->setFinalDrawCallback(drawing_);
    hide();
}

void ShadowMap::show(const osg::BoundingBox& bounds, const osg::Vec3& sun) {
    // In steps, so that shadows do not crawl while a plant grows.
    const osg::BoundingSphere lit = in_steps_round(bounds);
    const double radius = lit.radius();
    const osg::Vec3d centre = lit.center();
    const osg::Matrixd view =
        osg::Matrixd::lookAt(centre + osg::Vec3d(sun) * radius, centre, osg::Vec3d(osg::Y_AXIS));
    const osg::Matrixd projection = osg::Matrixd::ortho(-radius, radius, -radius, radius, 0, 2 * radius);
    if (view != camera_->getViewMatrix() || projection != camera_->getProjectionMatrix()) outdate();
    camera_->setViewMatrix(view);
    camera_->setProjectionMatrix(projection);
    camera_->setNodeMask(drawing_->is_current ? 0U : ~0U);
    bind(*state_, Sampler::shadow_map, depths_);
    set_uniform(*state_, "to_shadow_map",
                osg::Matrixf(view * projection * osg::Matrixd::translate(1, 1, 1) *
                             osg::Matrixd::scale(0.5, 0.5, 0.5)));
    set_uniform(*state_, "shadow_texel", osg::Vec3(static_cast<float>(2 * radius), 1, 1) / map_side);
}

void ShadowMap::hide() {
    outdate();
    camera_->setNodeMask(0);
}

}  // namespace meristem::detail

#include <meristem/viewer/detail/shaders.h>
#include <meristem/viewer/detail/shadow_map.h>

#include <cmath>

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
    state.setTextureAttribute(shadow_map_unit, depths_);
    state.addUniform(new osg::Uniform("shadow_map", int{shadow_map_unit}));
    state.addUniform(to_map_);
    state.addUniform(texel_);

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

void ShadowMap::show(const osg::BoundingBox& bounds, const osg::Vec3& sun, Quality quality) {
    // In steps, so that shadows do not crawl while a plant grows.
    const double radius = std::pow(1.25, std::ceil(std::log(1.2 * bounds.radius()) / std::log(1.25)));
    const auto snapped = [step = radius / 8](double place) { return step * std::round(place / step); };
    const osg::Vec3d centre(snapped(bounds.center().x()), snapped(bounds.center().y()),
                            snapped(bounds.center().z()));
    const osg::Matrixd view =
        osg::Matrixd::lookAt(centre + osg::Vec3d(sun) * radius, centre, osg::Vec3d(osg::Y_AXIS));
    const osg::Matrixd projection = osg::Matrixd::ortho(-radius, radius, -radius, radius, 0, 2 * radius);
    if (view != camera_->getViewMatrix() || projection != camera_->getProjectionMatrix()) outdate();
    camera_->setViewMatrix(view);
    camera_->setProjectionMatrix(projection);
    camera_->setNodeMask(drawing_->is_current ? 0U : ~0U);
    to_map_->set(osg::Matrixf(view * projection * osg::Matrixd::translate(1, 1, 1) *
                              osg::Matrixd::scale(0.5, 0.5, 0.5)));
    texel_->set(osg::Vec2(static_cast<float>(2 * radius / map_side), 0.8F / map_side));
    state_->setDefine("SHADOW_TAPS", quality == Quality::high ? "4" : "1");
}

void ShadowMap::hide() {
    outdate();
    camera_->setNodeMask(0);
    state_->setDefine("SHADOW_TAPS", "0");
}

}  // namespace meristem::detail

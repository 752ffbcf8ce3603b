#pragma once

#include <meristem/viewer/detail/frame_settings.h>

#include <osg/Camera>
#include <osg/Texture2D>

namespace meristem::detail {

/// The depth of the geometry as the sun sees it, so that plants shade themselves, each other and the ground.
/// It is drawn again only when it is outdated.
class ShadowMap {
public:
    /// Shaders find it in this state.
    explicit ShadowMap(osg::StateSet& state);

    /// What casts shadows goes under it.
    [[nodiscard]] osg::Group* node() const { return camera_; }
    void outdate() { drawing_->is_current = false; }
    void show(const osg::BoundingBox& bounds, const osg::Vec3& sun, Quality quality);
    void hide();

private:
    struct Drawing final : osg::Camera::DrawCallback {
        void operator()(osg::RenderInfo& /*info*/) const override { is_current = true; }
        mutable bool is_current = false;
    };

    osg::ref_ptr<osg::StateSet> state_;
    osg::ref_ptr<osg::Camera> camera_ = new osg::Camera;
    osg::ref_ptr<osg::Texture2D> depths_ = new osg::Texture2D;
    osg::ref_ptr<Drawing> drawing_ = new Drawing;
    osg::ref_ptr<osg::Uniform> to_map_ = new osg::Uniform("to_shadow_map", osg::Matrixf());
    osg::ref_ptr<osg::Uniform> texel_ = new osg::Uniform("shadow_texel", osg::Vec2());
};

}  // namespace meristem::detail

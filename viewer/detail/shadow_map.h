#pragma once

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
    void show(const osg::BoundingBox& bounds, const osg::Vec3& sun);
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
};

}  // namespace meristem::detail

#pragma once

#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/legend.h>

#include <osg/BoundingBox>
#include <osg/Camera>
#include <osg/Group>
#include <osg/Uniform>

namespace meristem::detail {

/// A picture with its legend, and the camera settings that suit it.
class FrameComposer {
public:
    FrameComposer();

    [[nodiscard]] osg::Group* node() const { return node_; }
    /// Call before each frame. The camera must have a viewport.
    PlantsDrawn show(WorldSceneGraph& picture, const Viewpoint& viewpoint, osg::Camera& camera,
                     const FrameSettings& settings);
    void set_caption(const std::string& caption) { legend_.set_caption(caption); }

private:
    Legend legend_;
    osg::ref_ptr<osg::Group> node_ = new osg::Group;
};

}  // namespace meristem::detail

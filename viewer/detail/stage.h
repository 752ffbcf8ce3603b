#pragma once

#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/legend.h>

#include <osg/BoundingBox>
#include <osg/Camera>
#include <osg/Group>
#include <osg/Uniform>

namespace meristem::detail {

/// A picture with its legend, and the camera settings that suit it.
class Stage {
public:
    Stage();

    [[nodiscard]] osg::Group* node() const { return node_; }
    /// Call before each frame. The camera must have a viewport.
    PlantsDrawn show(Picture& picture, const Viewpoint& viewpoint, osg::Camera& camera, bool full_detail);

private:
    Legend legend_;
    osg::ref_ptr<osg::Group> node_ = new osg::Group;
};

}  // namespace meristem::detail

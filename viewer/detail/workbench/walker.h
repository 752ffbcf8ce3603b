#pragma once

#include <meristem/viewer/detail/world_scene_graph.h>

namespace meristem::detail {

/// A camera at eye level that follows the terrain. Among small plants it is as small as they are.
class Walker {
public:
    /// The picture must outlast it. It starts where the viewpoint is, if that is among the plants, and else
    /// at their edge on that side.
    Walker(const WorldSceneGraph& picture, const Viewpoint& from, double metre);

    [[nodiscard]] Viewpoint viewpoint() const;
    /// In radians, to the right and up.
    void look(double right, double up);
    /// In heights of its eye. It goes round trunks.
    void step(double forward, double right);

private:
    const WorldSceneGraph* picture_;
    double height_ = 1;
    osg::Vec3d foot_;
    double bearing_ = 0;  ///< From -z towards +x.
    double pitch_ = 0;
};

}  // namespace meristem::detail

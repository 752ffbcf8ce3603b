#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/detail/framing.h>

#include <functional>
#include <vector>

namespace meristem::detail {

/// The room that a scene takes up over its whole run, for a camera that need not follow it.
class SceneExtent {
public:
    /// Grows the scene, for as long as `goes_on` allows, unless there is a camera.
    SceneExtent(const Scene& scene, const std::optional<Camera>& camera,
                const std::function<bool()>& goes_on);

    /// From the usual side, turned by so many radians. One that is to turn keeps its distance all round.
    [[nodiscard]] Viewpoint viewpoint(double aspect, std::optional<double> turned) const;

private:
    std::optional<Camera> camera_;
    Terrain terrain_;
    bool is_extruded_ = false;
    osg::BoundingBox bounds_;
    std::vector<osg::BoundingSphere> outermost_;
};

}  // namespace meristem::detail

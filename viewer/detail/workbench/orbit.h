#pragma once

#include <meristem/viewer/detail/workbench/walker.h>

namespace meristem::detail {

/// A camera that goes round its target, with +y up. Until it is panned or zoomed, it keeps the growing plants
/// in sight. On a walk, the same gestures turn the head and take steps.
class Orbit {
public:
    [[nodiscard]] const Viewpoint& viewpoint() const { return viewpoint_; }

    /// For a new scene: it stands where that says, or else frames it.
    void reset(const std::optional<Camera>& camera);
    /// It ends a walk.
    void resume_framing();
    void start_walking(const WorldSceneGraph& picture, double metre);
    [[nodiscard]] bool is_walking() const { return walker_.has_value(); }
    /// As Walker's.
    void step(double forward, double right);
    /// Whether the framing has to be worked out though the picture is the same.
    [[nodiscard]] bool take_resumption() { return std::exchange(is_resumed_, false); }
    /// By shares of the view's height, to the right and up.
    void turn(double right, double up);
    void pan(double right, double up);
    /// It keeps in place what lies at the target's distance along that line of sight.
    void zoom(double factor, const osg::Vec3d& towards);
    /// Eases towards the framing of the picture. True if it moved.
    bool follow(const WorldSceneGraph& picture, double aspect, double seconds);

private:
    Viewpoint viewpoint_{{0, 1, 0}, {0, 0, 1}, 6};
    std::optional<Walker> walker_;
    bool is_framing_ = true;
    bool is_resumed_ = true;
    bool is_turned_ = false;
    bool is_placed_ = false;
};

}  // namespace meristem::detail

#pragma once

#include <osg/BoundingBox>
#include <osg/Camera>
#include <osg/Group>
#include <osg/Uniform>

namespace meristem::detail {

/// A camera's place, as seen from what it looks at.
struct Viewpoint {
    osg::Vec3d target;
    osg::Vec3d direction;  ///< From the target to the eye, of length 1.
    double distance = 1.0;

    [[nodiscard]] osg::Vec3d eye() const { return target + direction * distance; }
};

/// From the front and a little above; from higher up for a field of plants.
[[nodiscard]] osg::Vec3d usual_direction(const osg::BoundingBox& subject);
/// The nearest viewpoint in that direction from which the whole subject is in sight.
[[nodiscard]] Viewpoint framing(const osg::BoundingBox& subject, const osg::Vec3d& direction, double aspect);

/// Sky and ground around a picture, and the lens that suits it.
class Stage {
public:
    Stage();

    [[nodiscard]] osg::Group* node() const { return node_; }
    void show(osg::Node* picture);
    /// Call before each frame. The camera must have a viewport.
    void aim(osg::Camera& camera, const Viewpoint& viewpoint, const osg::BoundingBox& subject);

private:
    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    osg::ref_ptr<osg::Uniform> eye_ = new osg::Uniform("eye", osg::Vec3());
    osg::ref_ptr<osg::Uniform> pixel_size_ = new osg::Uniform("pixel_size", 0.0F);
    osg::ref_ptr<osg::Uniform> scenery_scale_ = new osg::Uniform("scenery_scale", 1.0F);
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/terrain.h>

#include <osg/Geometry>

#include <vector>

namespace meristem::detail {

/// The ground as triangles: fine under the plants, and ever coarser out to the haze.
class Landscape {
public:
    /// How far it goes, in radii of the plants' bounds.
    static constexpr double reach = 150;

    Landscape();

    [[nodiscard]] osg::Geometry* node() const { return geometry_; }
    /// Builds it again only if the plants' bounds have changed much, and then returns true.
    bool show(const Terrain& terrain, const osg::BoundingBox& plants);
    void forget() { fine_part_.init(); }

    /// Of the triangles, which cut across the terrain's small bumps.
    [[nodiscard]] float height(float x, float z) const;
    [[nodiscard]] osg::Vec3 below(const osg::Vec3& point) const {
        return {point.x(), height(point.x(), point.z()), point.z()};
    }

private:
    osg::ref_ptr<osg::Geometry> geometry_;
    osg::ref_ptr<osg::Vec3Array> points_;
    std::vector<float> offsets_;  ///< Of the rows and columns, from the middle.
    osg::BoundingSphere fine_part_;
    bool is_level_ = true;
};

/// For what is made anew from frame to frame, and is never culled.
[[nodiscard]] osg::ref_ptr<osg::Geometry> make_loose_geometry();

}  // namespace meristem::detail

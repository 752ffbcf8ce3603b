#pragma once

#include <meristem/framework/terrain.h>

#include <osg/Geometry>

namespace meristem::detail {

/// A terrain as triangles: fine under the plants, and ever coarser out to the haze.
class Landscape {
public:
    /// How far it goes, in radii of the plants' bounds.
    static constexpr double reach = 40;

    Landscape();

    [[nodiscard]] osg::Node* node() const { return geometry_; }
    /// Builds it again only if the plants have outgrown its fine part. A level terrain shows nothing.
    void show(const Terrain& terrain, const osg::BoundingBox& plants);

    void forget() { fine_part_.init(); }

private:
    osg::ref_ptr<osg::Geometry> geometry_ = new osg::Geometry;
    osg::BoundingSphere fine_part_;
};

}  // namespace meristem::detail

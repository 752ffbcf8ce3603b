#pragma once

#include <meristem/viewer/detail/daylight.h>
#include <meristem/viewer/detail/world_part.h>

#include <osg/BoundingBox>
#include <osg/Vec4ub>

#include <span>
#include <vector>

namespace meristem::detail {

/// Rows from the bottom up, with the colours already multiplied by their alpha.
struct Painting {
    int left = 0;  ///< Its place in the projection's texels.
    int bottom = 0;
    int width = 0;
    int height = 0;
    std::vector<osg::Vec4ub> texels{};
};

/// From the world to texels: each of `across`, `upward` and `depth` is a plane, as seen from `origin`.
struct Projection {
    osg::Vec3 origin;
    osg::Vec3 across;
    osg::Vec3 upward;
    osg::Vec3 depth;
    bool is_perspective = false;  ///< Then the other two are divided by the depth.

    /// The texel's place, and the depth.
    [[nodiscard]] osg::Vec3 operator()(const osg::Vec3& point) const {
        const osg::Vec3 apart = point - origin;
        const float away = apart * depth;
        const float scale = is_perspective ? 1 / away : 1;
        return {apart * across * scale, apart * upward * scale, away};
    }
};

struct PaintingStyle {
    Daylight light{};
    bool with_leaves = true;
};

/// Paints pieces that are a few texels across at most: patches as ellipses, and the rest as round rods. For
/// those it is many times quicker than software OpenGL, needs no context, and is safe on any thread.
/// The painting is cropped, with a clear border. `values` are those at the two ends of the colour scale.
[[nodiscard]] Painting paint(std::span<const WorldPart> pieces, const osg::BoundingBox& bounds,
                             const Projection& projection, const osg::Vec2& values,
                             const PaintingStyle& style);

}  // namespace meristem::detail

#pragma once

#include <meristem/viewer/detail/illumination.h>
#include <meristem/viewer/detail/raster.h>

#include <osg/Vec4ub>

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

struct PaintingStyle {
    const Illumination* illumination = nullptr;
    Daylight daylight{};
    osg::Vec2 values{};  ///< At the two ends of the colour scale.
    float metre = 1;
    bool with_leaves = true;
};

/// Paints some of a figure's pieces with the shaders' own light, bark and masks. The painting is cropped,
/// with a clear border.
[[nodiscard]] Painting paint(const PlantDrawable& figure, std::span<const WorldPart* const> pieces,
                             const Projection& projection, const PaintingStyle& style);

}  // namespace meristem::detail

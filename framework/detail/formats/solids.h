#pragma once

#include <meristem/framework/extrusion.h>
#include <meristem/framework/sketch.h>
#include <meristem/framework/world.h>

#include <vector>

namespace meristem::detail {

struct Joint {
    Vec3 at;
    double radius = 0.0;
    Colour colour;
};

/// The tubes of limbs that follow one another, as one surface.
struct Axis {
    std::vector<Joint> joints;
    Surface surface;
    /// The longest path from its base through all that it bears, so never more than its bearer's.
    double reach = 0.0;
};

/// What one plant, or all that is no plant, looks like in the world.
struct Solids {
    std::vector<Axis> axes;
    std::vector<Part> loose;  ///< No tubes or facets.
    std::vector<ExtrudedTriangle> triangles;
    double extent = 0.0;  ///< The diagonal of their bounds.
};

/// Of a world that is being extruded, only that surface.
[[nodiscard]] std::vector<Solids> solids_of(const World& world);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/sketch.h>

#include <vector>

namespace meristem::detail::productions {

/// Fills an outline, which may be concave and a little out of plane, with facets.
void fill_polygon(std::vector<Vec3> outline, const Colour& colour, Sketch& sketch);

}  // namespace meristem::detail::productions

#pragma once

#include <meristem/framework/world.h>

#include <array>
#include <optional>
#include <vector>

// A world's history as a surface in space-time. A scene's `extrude`, or SceneOptions::extrude, has it
// recorded.
namespace meristem {

struct ExtrudedTriangle {
    std::array<Vec3, 3> corners;
    std::array<Colour, 3> colours;
};

/// Nothing if the world is not being recorded. Triangles of no area count.
[[nodiscard]] std::optional<std::size_t> extruded_triangle_count(const World& world);
/// In the order of their making.
[[nodiscard]] std::vector<ExtrudedTriangle> extruded_triangles(const World& world);

}  // namespace meristem

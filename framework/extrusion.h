#pragma once

#include <meristem/framework/world.h>

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

// A world's history as a surface in space-time. A scene's `extrude`, or SceneOptions::extrude, has it
// recorded.
namespace meristem {

struct ExtrudedTriangle {
    std::array<Vec3, 3> corners;
    std::array<Colour, 3> colours;
};

/// A corner of the surface as it is recorded. Along a straight time axis, its place is still that in the
/// plane.
struct SheetVertex {
    float x = 0;
    float y = 0;
    float z = 0;
    float time = 0;
    float value = 0;  ///< Of the attribute that it is coloured by.
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;

    template <class Archive>
    void fields(Archive& archive) {
        archive(x, y, z, time, value, red, green, blue);
    }
};

/// The recording itself, for a program that follows it tick by tick. It lasts until the next tick.
struct ExtrudedSheet {
    std::span<const SheetVertex> vertices;  ///< Three for each triangle. A tick only adds more.
    std::size_t earlier_vertices = 0;       ///< How many there were before the last tick.
    Vec3 drift;  ///< How far a vertex lies from its place, for each unit of time after the present.
    std::string colour_by;  ///< The attribute that vertices hold the value of, if any.
    std::pair<double, double> value_range;
    bool shows_plants = true;
};

/// Nothing if the world is not being recorded.
[[nodiscard]] std::optional<ExtrudedSheet> extruded_sheet(const World& world);
/// The same. Triangles of no area count.
[[nodiscard]] std::optional<std::size_t> extruded_triangle_count(const World& world);
/// In the order of their making.
[[nodiscard]] std::vector<ExtrudedTriangle> extruded_triangles(const World& world);

}  // namespace meristem

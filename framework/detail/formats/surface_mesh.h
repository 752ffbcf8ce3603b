#pragma once

#include <meristem/framework/detail/formats/material.h>
#include <meristem/framework/exports.h>

#include <array>
#include <map>
#include <vector>

namespace meristem::detail {

struct MeshVertex {
    std::array<float, 3> position{};
    std::array<float, 3> normal{};
    std::array<float, 2> texture{};
    std::array<std::uint8_t, 3> colour{};  ///< sRGB.

    friend bool operator==(const MeshVertex&, const MeshVertex&) = default;
};

struct Triangles {
    std::vector<MeshVertex> vertices;
    std::vector<std::uint32_t> corners;  ///< Anticlockwise from outside.

    friend bool operator==(const Triangles&, const Triangles&) = default;
};

/// None of its lists is empty.
using SurfaceMesh = std::map<Material, Triangles>;

[[nodiscard]] SurfaceMesh mesh_of(const World& world, const MeshSettings& settings);

}  // namespace meristem::detail

#include <meristem/framework/detail/base/colour_scale.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>
#include <meristem/framework/extrusion.h>

namespace meristem {

std::optional<ExtrudedSheet> extruded_sheet(const World& world) {
    const auto& recorder = detail::ExtrusionSystem::recorder_of(detail::WorldState::of(world));
    if (!recorder) return std::nullopt;
    return ExtrudedSheet{recorder->vertices(),    recorder->earlier_vertices(),
                         recorder->drift(),       recorder->plan().colour_by,
                         recorder->value_range(), recorder->plan().shows_plants};
}

std::optional<std::size_t> extruded_triangle_count(const World& world) {
    const std::optional<ExtrudedSheet> sheet = extruded_sheet(world);
    return sheet ? std::optional(sheet->vertices.size() / 3) : std::nullopt;
}

std::vector<ExtrudedTriangle> extruded_triangles(const World& world) {
    std::vector<ExtrudedTriangle> triangles(extruded_triangle_count(world).value_or(0));
    if (triangles.empty()) return triangles;
    const ExtrudedSheet sheet = *extruded_sheet(world);
    const auto [least, most] = sheet.value_range;
    for (std::size_t i = 0; i < sheet.vertices.size(); ++i) {
        const SheetVertex& vertex = sheet.vertices[i];
        triangles[i / 3].corners[i % 3] = Vec3{vertex.x, vertex.y, vertex.z} +
                                          sheet.drift * (vertex.time - static_cast<float>(world.time()));
        triangles[i / 3].colours[i % 3] =
            sheet.colour_by.empty()
                ? Colour{vertex.red / 255.0, vertex.green / 255.0, vertex.blue / 255.0}
                : detail::on_colour_scale(most > least ? (vertex.value - least) / (most - least) : 0.5);
    }
    return triangles;
}

}  // namespace meristem

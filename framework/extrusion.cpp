#include <meristem/framework/detail/base/colour_scale.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>
#include <meristem/framework/extrusion.h>

namespace meristem {
namespace {

const std::optional<detail::ExtrusionRecorder>& recorder_of(const World& world) {
    return detail::ExtrusionSystem::recorder_of(detail::WorldState::of(world));
}

}  // namespace

std::optional<std::size_t> extruded_triangle_count(const World& world) {
    const auto& recorder = recorder_of(world);
    return recorder ? std::optional(recorder->vertices().size() / 3) : std::nullopt;
}

std::vector<ExtrudedTriangle> extruded_triangles(const World& world) {
    std::vector<ExtrudedTriangle> triangles(extruded_triangle_count(world).value_or(0));
    if (triangles.empty()) return triangles;
    const detail::ExtrusionRecorder& recorder = *recorder_of(world);
    const Vec3 drift = recorder.drift();
    const auto [least, most] = recorder.value_range();
    for (std::size_t i = 0; i < recorder.vertices().size(); ++i) {
        const detail::SheetVertex& vertex = recorder.vertices()[i];
        triangles[i / 3].corners[i % 3] =
            Vec3{vertex.x, vertex.y, vertex.z} + drift * (vertex.time - static_cast<float>(world.time()));
        triangles[i / 3].colours[i % 3] =
            recorder.plan().colour_by.empty()
                ? Colour{vertex.red / 255.0, vertex.green / 255.0, vertex.blue / 255.0}
                : detail::on_colour_scale(most > least ? (vertex.value - least) / (most - least) : 0.5);
    }
    return triangles;
}

}  // namespace meristem

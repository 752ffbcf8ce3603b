#include <meristem/framework/archive.h>
#include <meristem/framework/detail/formats/surface_mesh.h>

#include <fmt/format.h>

namespace meristem {

void write_ply(const World& world, const Provenance& provenance, std::ostream& out,
               const MeshSettings& settings) {
    const detail::SurfaceMesh mesh = detail::mesh_of(world, settings);
    std::size_t vertices = 0;
    std::size_t faces = 0;
    for (const auto& [material, triangles] : mesh) {
        vertices += triangles.vertices.size();
        faces += triangles.corners.size() / 3;
    }
    if (vertices > std::numeric_limits<std::uint32_t>::max())
        throw InvalidInput("the mesh has too many vertices; give it a budget of triangles");
    out << "ply\nformat binary_little_endian 1.0\n";
    // Readers limit a line's length, and some stop at the first "end_header" wherever it stands.
    std::string record = provenance.json();
    for (std::size_t at = 0; (at = record.find("end_header", at)) != std::string::npos;)
        record.replace(at, 1, "\\u0065");
    constexpr std::size_t longest_comment = 200;
    for (std::size_t first = 0; first < record.size(); first += longest_comment)
        out << "comment |" << record.substr(first, longest_comment) << "|\n";
    out << fmt::format("element vertex {}\n", vertices);
    for (const char* name : {"x", "y", "z", "nx", "ny", "nz", "s", "t"})
        out << "property float " << name << '\n';
    for (const char* name : {"red", "green", "blue"}) out << "property uchar " << name << '\n';
    out << fmt::format("element face {}\nproperty list uchar uint vertex_indices\nend_header\n", faces);

    for (const auto& [material, triangles] : mesh) {
        ArchiveWriter data;
        for (const auto& [at, normal, texture, colour] : triangles.vertices)
            data(at[0], at[1], at[2], normal[0], normal[1], normal[2], texture[0], texture[1], colour[0],
                 colour[1], colour[2]);
        out << data.bytes;
    }
    std::uint32_t first_vertex = 0;
    for (const auto& [material, triangles] : mesh) {
        constexpr std::uint8_t corners_of_face = 3;
        ArchiveWriter data;
        for (std::size_t i = 0; i < triangles.corners.size(); ++i) {
            const std::uint32_t corner = first_vertex + triangles.corners[i];
            if (i % corners_of_face == 0) data(corners_of_face);
            data(corner);
        }
        out << data.bytes;
        first_vertex += static_cast<std::uint32_t>(triangles.vertices.size());
    }
}

}  // namespace meristem

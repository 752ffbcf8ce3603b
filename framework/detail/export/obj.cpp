#include <meristem/framework/detail/export/surface_mesh.h>
#include <meristem/framework/detail/tick/random.h>
#include <meristem/framework/output_file.h>

#include <fmt/core.h>

#include <algorithm>

namespace meristem {
namespace detail {
namespace {

// The format has no colours for vertices, so each material is there once for each colour, in 32 levels.
using Tint = std::array<int, 3>;
using FacesByTint = std::map<Tint, std::vector<std::size_t>>;
constexpr int tint_levels = 31;

FacesByTint faces_by_tint(const Triangles& triangles) {
    FacesByTint faces;
    for (std::size_t first = 0; first < triangles.corners.size(); first += 3) {
        Tint tint{};
        std::ranges::transform(triangles.vertices[triangles.corners[first + 2]].colour, tint.begin(),
                               [](int level) { return (level * tint_levels + 127) / 255; });
        faces[tint].push_back(first);
    }
    return faces;
}

std::string tinted_name(const Material& material, const Tint& tint) {
    return fmt::format("{}_{:02x}{:02x}{:02x}", material.name(), tint[0], tint[1], tint[2]);
}

// Readers split these names at spaces, and end them at a #.
std::string plain_stem(const std::filesystem::path& path) {
    std::string stem = path.stem().string();
    std::ranges::replace_if(
        stem, [](unsigned char letter) { return letter <= ' ' || letter == '#' || letter == '\\'; }, '_');
    if (stem.starts_with('-')) stem.front() = '_';
    // A changed name must not become another export's.
    return stem == path.stem().string()
               ? stem
               : fmt::format("{}_{:04x}", stem, key_of(path.stem().string()) % 0x10000);
}

std::string texture_name(const std::filesystem::path& obj, const Material& material) {
    return fmt::format("{}_{}.png", plain_stem(obj), material.name());
}

void write_materials(const SurfaceMesh& mesh, const std::filesystem::path& obj, std::ostream& out) {
    for (const auto& [material, triangles] : mesh) {
        for (const auto& [tint, faces] : faces_by_tint(triangles)) {
            constexpr double levels = tint_levels;
            out << fmt::format("\nnewmtl {}\nKd {:.3f} {:.3f} {:.3f}\nKs 0 0 0\nillum 1\n",
                               tinted_name(material, tint), tint[0] / levels, tint[1] / levels,
                               tint[2] / levels);
            if (material.has_texture()) out << "map_Kd " << texture_name(obj, material) << '\n';
            if (material.has_gaps()) out << "map_d " << texture_name(obj, material) << '\n';
        }
    }
}

void write_surfaces(const SurfaceMesh& mesh, std::ostream& out) {
    std::size_t first_vertex = 1;
    for (const auto& [material, triangles] : mesh) {
        out << "o " << material.name() << "\ns 1\n";
        for (const auto& [at, normal, texture, colour] : triangles.vertices) {
            out << fmt::format("v {} {} {}\nvt {:.5g} {:.5g}\nvn {:.3f} {:.3f} {:.3f}\n", at[0], at[1], at[2],
                               texture[0], 1 - texture[1], normal[0], normal[1], normal[2]);
        }
        const std::vector<std::uint32_t>& corners = triangles.corners;
        for (const auto& [tint, faces] : faces_by_tint(triangles)) {
            out << "usemtl " << tinted_name(material, tint) << '\n';
            for (const std::size_t face : faces)
                out << fmt::format("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", first_vertex + corners[face],
                                   first_vertex + corners[face + 1], first_vertex + corners[face + 2]);
        }
        first_vertex += triangles.vertices.size();
    }
}

}  // namespace
}  // namespace detail

std::filesystem::path materials_beside(const std::filesystem::path& obj) {
    return obj.parent_path() / (detail::plain_stem(obj) + ".mtl");
}

// The .obj comes last, so that it never names a file that is not there.
std::vector<std::filesystem::path> save_obj(const World& world, const Provenance& provenance,
                                            const std::filesystem::path& path, const MeshSettings& settings) {
    const detail::SurfaceMesh mesh = detail::mesh_of(world, settings);
    const std::string comment = "# " + provenance.json() + "\n";
    std::vector<std::filesystem::path> written;
    for (const auto& entry : mesh) {
        const detail::Material& material = entry.first;
        if (material.has_texture())
            write_file(written.emplace_back(path.parent_path() / detail::texture_name(path, material)),
                       [&](std::ostream& out) { out << material.texture(); });
    }
    write_file(written.emplace_back(materials_beside(path)),
               [&](std::ostream& out) { detail::write_materials(mesh, path, out << comment); });
    write_file(written.emplace_back(path), [&](std::ostream& out) {
        detail::write_surfaces(
            mesh, out << comment << "mtllib " << materials_beside(path).filename().string() << '\n');
    });
    return written;
}

}  // namespace meristem

#include <meristem/framework/detail/base/draft_file.h>
#include <meristem/framework/detail/base/obj_names.h>
#include <meristem/framework/detail/formats/surface_mesh.h>

#include <fmt/format.h>

#include <algorithm>
#include <list>

namespace meristem {
namespace detail {
namespace {

// The format has no colours for vertices, so each material is there once for each colour, in 32 levels.
using Tint = std::array<int, 3>;
using FacesByTint = std::map<Tint, std::vector<std::size_t>>;
using Palette = std::map<Material, FacesByTint>;
constexpr int tint_levels = 31;
// Of a material with a texture, since each is a file.
constexpr std::size_t most_textured_tints = 24;

// The tint that matters least, by its faces and its distance from the nearest other, joins that one.
void merge_slightest_tint(FacesByTint& faces) {
    std::tuple<std::size_t, Tint, Tint> slightest{SIZE_MAX, {}, {}};
    for (const auto& [tint, own] : faces) {
        for (const auto& [other, others] : faces) {
            std::size_t distance = 0;
            for (std::size_t i = 0; i < tint.size(); ++i)
                distance += static_cast<std::size_t>((tint[i] - other[i]) * (tint[i] - other[i]));
            if (distance > 0) slightest = std::min(slightest, {distance * own.size(), tint, other});
        }
    }
    const auto& [cost, from, to] = slightest;
    faces[to].insert(faces[to].end(), faces[from].begin(), faces[from].end());
    faces.erase(from);
}

FacesByTint faces_by_tint(const Triangles& triangles, int step) {
    FacesByTint faces;
    for (std::size_t first = 0; first < triangles.corners.size(); first += 3) {
        Tint tint{};
        std::ranges::transform(
            triangles.vertices[triangles.corners[first + 2]].colour, tint.begin(), [&](int level) {
                return std::min((level * tint_levels / step + 127) / 255 * step, tint_levels);
            });
        faces[tint].push_back(first);
    }
    return faces;
}

Palette palette_of(const SurfaceMesh& mesh) {
    // Merging takes cubic time, so beyond this the levels get coarser first.
    constexpr std::size_t most_to_merge = 400;
    Palette palette;
    for (const auto& [material, triangles] : mesh) {
        FacesByTint& faces = palette[material] = faces_by_tint(triangles, 1);
        if (!material.has_texture()) continue;
        for (int step = 2; faces.size() > most_to_merge; ++step) faces = faces_by_tint(triangles, step);
        while (faces.size() > most_textured_tints) merge_slightest_tint(faces);
    }
    return palette;
}

Colour colour_of(const Tint& tint) {
    constexpr double levels = tint_levels;
    return {tint[0] / levels, tint[1] / levels, tint[2] / levels};
}

std::string tinted_name(const Material& material, const Tint& tint) {
    return fmt::format("{}_{:02x}{:02x}{:02x}", material.name(), tint[0], tint[1], tint[2]);
}

// Drafts the textures that it names. Some readers multiply one by Kd and others, Blender among them, drop Kd.
// So the colour is in the texture, and Kd is white.
std::string materials_text(const Palette& palette, const std::filesystem::path& obj,
                           std::list<DraftFile>& drafts) {
    const auto add_texture = [&](const std::string& name, const std::string& png) {
        return drafts.emplace_back(texture_beside(obj, name), [&](std::ostream& out) { out << png; })
            .path()
            .filename()
            .string();
    };
    std::string text;
    for (const auto& [material, tints] : palette) {
        const std::string mask =
            material.has_gaps() ? add_texture(material.name() + "_mask", material.mask()) : "";
        for (const auto& [tint, faces] : tints) {
            const std::string name = tinted_name(material, tint);
            const Colour diffuse = material.has_texture() ? Colour{1, 1, 1} : colour_of(tint);
            text += fmt::format("\nnewmtl {}\nKd {:.3f} {:.3f} {:.3f}\nKs 0 0 0\nillum 1\n", name,
                                diffuse.red, diffuse.green, diffuse.blue);
            if (material.has_texture())
                text += "map_Kd " + add_texture(name, material.texture(colour_of(tint))) + '\n';
            if (material.has_gaps()) text += "map_d " + mask + '\n';
        }
    }
    return text;
}

void write_surfaces(const SurfaceMesh& mesh, const Palette& palette, std::ostream& out) {
    std::size_t first_vertex = 1;
    for (const auto& [material, triangles] : mesh) {
        out << "o " << material.name() << "\ns 1\n";
        for (const auto& [at, normal, texture, colour] : triangles.vertices) {
            out << fmt::format("v {} {} {}\nvt {:.5g} {:.5g}\nvn {:.3f} {:.3f} {:.3f}\n", at[0], at[1], at[2],
                               texture[0], 1 - texture[1], normal[0], normal[1], normal[2]);
        }
        const std::vector<std::uint32_t>& corners = triangles.corners;
        for (const auto& [tint, faces] : palette.at(material)) {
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

// No file is replaced until all are whole. The .obj comes last, so that it never names one that is not there.
std::vector<std::filesystem::path> save_obj(const World& world, const Provenance& provenance,
                                            const std::filesystem::path& path, const MeshSettings& settings) {
    const detail::SurfaceMesh mesh = detail::mesh_of(world, settings);
    const detail::Palette palette = detail::palette_of(mesh);
    const std::string comment = "# " + provenance.json() + "\n";
    std::list<detail::DraftFile> drafts;
    const std::string materials = detail::materials_text(palette, path, drafts);
    drafts.emplace_back(materials_beside(path), [&](std::ostream& out) { out << comment << materials; });
    drafts.emplace_back(path, [&](std::ostream& out) {
        out << comment << "mtllib " << materials_beside(path).filename().string() << '\n';
        detail::write_surfaces(mesh, palette, out);
    });
    std::vector<std::filesystem::path> written;
    for (detail::DraftFile& draft : drafts) {
        draft.commit();
        written.push_back(draft.path());
    }
    return written;
}

}  // namespace meristem

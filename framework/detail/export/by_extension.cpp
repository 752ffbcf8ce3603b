#include <meristem/framework/exports.h>
#include <meristem/framework/limb_table.h>
#include <meristem/framework/output_file.h>
#include <meristem/framework/snapshot.h>

#include <fmt/core.h>

namespace meristem {

std::vector<std::filesystem::path> save_world(const Scene& scene, const World& world,
                                              const std::filesystem::path& path,
                                              const MeshSettings& settings) {
    const Provenance provenance = Provenance::of(scene, world);
    const std::string extension = extension_of(path);
    const std::map<std::string, std::function<void(std::ostream&)>> writers{
        {".csv", [&](std::ostream& out) { write_limb_table(world, out); }},
        {".glb", [&](std::ostream& out) { write_glb(world, provenance, out, settings); }},
        {".ply", [&](std::ostream& out) { write_ply(world, provenance, out, settings); }},
        {".graphml", [&](std::ostream& out) { write_graphml(world, provenance, out); }},
        {".mtg", [&](std::ostream& out) { write_mtg(world, provenance, out); }}};
    if (extension == ".obj") return save_obj(world, provenance, path, settings);
    if (extension == ".meristem") {
        save_snapshot(scene, world, path);
    } else if (writers.contains(extension)) {
        write_file(path, writers.at(extension));
    } else {
        throw InvalidInput(fmt::format("cannot write '{}': no format has that extension", path.string()));
    }
    return {path};
}

}  // namespace meristem

#include <meristem/framework/detail/base/shared_output.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/limb_table.h>
#include <meristem/framework/output_file.h>
#include <meristem/framework/snapshot.h>

#include <fmt/format.h>

namespace meristem {

std::optional<std::filesystem::path> own_part_of(const World& world, const std::filesystem::path& path) {
    const detail::WorldState& state = detail::WorldState::of(world);
    const detail::PlantHeaders& headers = state.plants().headers;
    bool are_first_ones = true;
    headers.for_each_id(
        [&](PlantId id) { are_first_ones = are_first_ones && headers.owner(id) == Rank::first; });
    if (are_first_ones) return state.collectives().is_first() ? std::optional(path) : std::nullopt;
    return part_of(path, state.collectives().rank());
}

std::filesystem::path part_of(const std::filesystem::path& path, Rank rank) {
    return path.parent_path() /
           fmt::format("{}.{}{}", path.stem().string(), detail::index_of(rank), path.extension().string());
}

std::vector<std::filesystem::path> save_world(const Scene& scene, const World& world,
                                              const std::filesystem::path& path,
                                              const MeshSettings& settings) {
    const detail::Collectives& collectives = detail::WorldState::of(world).collectives();
    const std::string extension = extension_of(path);
    if (extension == ".meristem" || extension == ".csv") {
        extension == ".csv" ? detail::write_shared_file(
                                  collectives, path, [&](std::ostream& out) { write_limb_table(world, out); })
                            : save_snapshot(scene, world, path);
        return collectives.is_first() ? std::vector{path} : std::vector<std::filesystem::path>{};
    }
    const std::optional<std::filesystem::path> part = own_part_of(world, path);
    if (!part) return {};
    MeshSettings share = settings;
    if (share.triangles && *part != path) *share.triangles /= collectives.size();
    const Provenance provenance = Provenance::of(scene, world);
    const std::map<std::string, std::function<void(std::ostream&)>> writers{
        {".glb", [&](std::ostream& out) { write_glb(world, provenance, out, share); }},
        {".ply", [&](std::ostream& out) { write_ply(world, provenance, out, share); }},
        {".graphml", [&](std::ostream& out) { write_graphml(world, provenance, out); }},
        {".mtg", [&](std::ostream& out) { write_mtg(world, provenance, out); }}};
    if (extension == ".obj") return save_obj(world, provenance, *part, share);
    if (!writers.contains(extension))
        throw InvalidInput(fmt::format("cannot write '{}': no format has that extension", path.string()));
    write_file(*part, writers.at(extension));
    return {*part};
}

}  // namespace meristem

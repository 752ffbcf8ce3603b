#include <meristem/framework/detail/session/version_1.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <algorithm>

namespace meristem::detail {
namespace {

template <class Record>
std::string as_block(Record& record) {
    ArchiveWriter writer;
    writer(record);
    return std::move(writer.bytes);
}

}  // namespace

WorldRecord upgrade_world_block(std::string_view contents, std::map<std::string, std::string>& systems) {
    ArchiveReader reader(contents);
    WorldRecord world;
    SwarmRecord swarm;
    std::optional<ExtrusionRecord> extrusion;
    world.opening_fields(reader);
    reader(swarm, world.props, extrusion, world.headers, world.counts_of_dead, world.plant_blocks);
    require_sound(reader.is_done());
    systems[Swarm::block_name] = as_block(swarm);
    if (extrusion) systems[ExtrusionSystem::block_name] = as_block(*extrusion);
    return world;
}

std::vector<Part> upgrade_props(std::vector<Part> stored, const std::vector<Part>& of_scene) {
    // In the droop, for which neither form has a use.
    constexpr double flat_ends_mark = -1000;
    for (Part& prop : stored) {
        if (prop.form != Form::tube) continue;
        Part flat = prop;
        flat.form = Form::cylinder;
        flat.droop = 0;
        if (prop.droop == flat_ends_mark || std::ranges::find(of_scene, flat) != of_scene.end()) prop = flat;
    }
    return stored;
}

}  // namespace meristem::detail

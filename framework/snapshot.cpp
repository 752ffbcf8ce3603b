#include <meristem/framework/detail/snapshot/archive.h>
#include <meristem/framework/detail/snapshot/blocks.h>
#include <meristem/framework/detail/snapshot/saved_world.h>
#include <meristem/framework/detail/snapshot/species_mapping.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/output_file.h>
#include <meristem/framework/snapshot.h>

namespace meristem {
namespace detail {
namespace {

template <class Record>
std::string block_of(Record& record, std::size_t number) {
    ArchiveWriter writer;
    writer(record);
    return pack_block(writer.bytes, number);
}

// Where each block's plants start, and where the last block's end.
std::vector<std::size_t> divide_plants(const WorldState& world) {
    constexpr std::size_t slots_in_block = 32'768;
    constexpr std::size_t overhead_in_slots = 16;
    std::vector<std::size_t> starts{0};
    std::size_t slots = 0;
    for (const auto& plant : world.plants()) {
        slots += plant->tree().slot_count() + overhead_in_slots;
        if (slots < slots_in_block && plant != world.plants().back()) continue;
        starts.push_back(index_of(plant->id()) + 1);
        slots = 0;
    }
    return starts;
}

}  // namespace

void write_snapshot(const SceneContents& scene, const std::vector<Species>& in_scene, WorldState& world,
                    std::ostream& out) {
    constexpr std::size_t blocks_before_plants = 2;
    SpeciesNumbering species(in_scene);
    std::vector<OriginRecord> origins;
    for (const auto& plant : world.plants()) origins.push_back(species.record_of(plant->origin()));
    const std::vector<std::size_t> starts = divide_plants(world);
    SceneRecord scene_record{scene.files, scene.options};
    WorldRecord world_record;
    world.save(world_record, species);
    world_record.species = species.records();
    world_record.plant_blocks = starts.size() - 1;
    write_snapshot_header(out);
    out << block_of(scene_record, 0) << block_of(world_record, 1);

    // A few blocks at a time, so that there is never a second copy of the world.
    const auto at_a_time = 4 * static_cast<std::size_t>(world.threads().count());
    for (std::size_t first = 0; first < world_record.plant_blocks && out; first += at_a_time) {
        std::vector<std::string> blocks(std::min(at_a_time, world_record.plant_blocks - first));
        world.threads().run(blocks.size(), [&](std::size_t i, Workspace& /*own*/) {
            std::pair<PlantId, std::vector<PlantRecord>> plants{static_cast<PlantId>(starts[first + i]), {}};
            for (std::size_t plant = starts[first + i]; plant < starts[first + i + 1]; ++plant) {
                PlantRecord& record = plants.second.emplace_back();
                record.origin = origins[plant];
                world.plants()[static_cast<PlantId>(plant)]->save(record);
            }
            blocks[i] = block_of(plants, blocks_before_plants + first + i);
        });
        for (const std::string& block : blocks) out << block;
    }
}

}  // namespace detail

void save_snapshot(const Scene& scene, const World& world, const std::filesystem::path& path) {
    write_file(path, [&](std::ostream& out) {
        const detail::SceneContents& contents = detail::SceneContents::of(scene);
        detail::WorldState& state = detail::WorldState::of(world);
        detail::write_snapshot(contents, state.script().revised_or(contents).species, state, out);
    });
}

void save_snapshot(const World& world, const std::filesystem::path& path) {
    save_snapshot(Scene::parse("params: {}", Registry()), world, path);
}

}  // namespace meristem

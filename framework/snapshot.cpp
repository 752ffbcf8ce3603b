#include <meristem/framework/archive.h>
#include <meristem/framework/detail/base/blocks.h>
#include <meristem/framework/detail/base/shared_output.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/detail/session/plant_records.h>
#include <meristem/framework/detail/session/saved_world.h>
#include <meristem/framework/snapshot.h>

namespace meristem {
namespace detail {
namespace {

// So many from each process at a time, so that there is never a second copy of the world.
constexpr std::size_t blocks_in_round = 8;

template <class Record>
std::string compressed(Record& record) {
    ArchiveWriter writer;
    writer(record);
    return compress_block(writer.bytes);
}

std::vector<std::span<PlantState* const>> divide_into_blocks(std::span<PlantState* const> plants) {
    constexpr std::size_t slots_in_block = 32'768;
    constexpr std::size_t overhead_in_slots = 16;
    std::vector<std::span<PlantState* const>> blocks;
    while (!plants.empty()) {
        std::size_t count = 0;
        for (std::size_t slots = 0; count < plants.size() && slots < slots_in_block; ++count)
            slots += plants[count]->tree().slot_count() + overhead_in_slots;
        blocks.push_back(plants.first(count));
        plants = plants.subspan(count);
    }
    return blocks;
}

// Says where each plant will be, and returns how many rounds that takes.
std::size_t list_plants(const WorldState& world, std::span<const std::span<PlantState* const>> blocks,
                        WorldRecord& record) {
    const std::vector<std::size_t> counts = world.collectives().each(blocks.size());
    std::vector<std::uint64_t> numbers;
    std::size_t rounds = 0;
    for (; rounds * blocks_in_round < std::ranges::max(counts); ++rounds) {
        for (std::size_t rank = 0; rank < counts.size(); ++rank) {
            for (std::size_t i = rounds * blocks_in_round;
                 i < std::min(counts[rank], (rounds + 1) * blocks_in_round); ++i, ++record.plant_blocks) {
                if (rank == index_of(world.collectives().rank())) numbers.push_back(record.plant_blocks);
            }
        }
    }
    std::vector<std::pair<PlantId, std::pair<std::uint64_t, std::uint64_t>>> own;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        for (const PlantState* plant : blocks[i])
            own.push_back({plant->id(), {numbers[i], plant->tree().size()}});
    }
    for (const auto& [id, place] : world.collectives().gather(std::move(own)))
        std::tie(record.headers[index_of(id)].block, record.headers[index_of(id)].limbs) = place;
    return rounds;
}

}  // namespace

void write_snapshot(const SceneContents& scene, const std::vector<Species>& in_scene, WorldState& world,
                    std::ostream& out) {
    SpeciesNumbering species(in_scene);
    WorldRecord world_record;
    const PlantHeaders& headers = world.plants().headers;
    headers.for_each_id([&](PlantId id) {
        world_record.headers.push_back(
            {species.record_of({.species = headers.species(id)}).species, headers.foot(id)});
    });
    world.save(world_record, species);
    world_record.species = species.records();
    std::vector<std::string> system_blocks;
    for (const SystemList::Entry& system : world.systems().entries) {
        const std::string state = world.systems().save(system);
        if (state.empty()) continue;
        world_record.systems.push_back(system.name);
        system_blocks.push_back(compress_block(state));
    }
    std::vector<PlantState*> living;
    std::ranges::copy_if(world.plants(), std::back_inserter(living),
                         [](const PlantState* plant) { return plant->tree().size() > 0; });
    const auto blocks = divide_into_blocks(living);
    const std::size_t rounds = list_plants(world, blocks, world_record);

    std::size_t written = 0;
    if (world.collectives().is_first()) {
        SceneRecord scene_record{scene.files, scene.options};
        write_snapshot_header(out);
        write_block(compressed(scene_record), written++, out);
        write_block(compressed(world_record), written++, out);
        for (const std::string& block : system_blocks) write_block(block, written++, out);
    }
    for (std::size_t round = 0; round < rounds; ++round) {
        const std::size_t first = std::min(round * blocks_in_round, blocks.size());
        std::vector<std::string> packed(std::min(blocks_in_round, blocks.size() - first));
        world.threads().run(packed.size(), [&](std::size_t i) {
            PlantBlock plants;
            for (const PlantState* plant : blocks[first + i]) {
                PlantRecord& record = plants.emplace_back(plant->id(), PlantRecord{}).second;
                // Every species has its number by now, so this only reads.
                record.origin = species.record_of(plant->origin());
                save_plant(*plant, record);
            }
            packed[i] = compressed(plants);
        });
        for (const std::string& block : world.collectives().gather(std::move(packed)))
            write_block(block, written++, out);
    }
}

}  // namespace detail

void save_snapshot(const Scene& scene, const World& world, const std::filesystem::path& path) {
    detail::WorldState& state = detail::WorldState::of(world);
    detail::write_shared_file(state.collectives(), path, [&](std::ostream& out) {
        const detail::SceneContents& contents = detail::SceneContents::of(scene);
        detail::write_snapshot(contents, detail::EventQueue::of(state).revised_or(contents).species, state,
                               out);
    });
}

void save_snapshot(const World& world, const std::filesystem::path& path) {
    save_snapshot(Scene::parse("params: {}", Registry()), world, path);
}

}  // namespace meristem

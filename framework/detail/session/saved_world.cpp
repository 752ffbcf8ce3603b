#include <meristem/framework/archive.h>
#include <meristem/framework/detail/base/blocks.h>
#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/compile_scene.h>
#include <meristem/framework/detail/session/plant_records.h>
#include <meristem/framework/detail/session/saved_world.h>
#include <meristem/framework/detail/session/version_1.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

template <class Record>
Record read_block(std::string_view block) {
    const std::string contents = unpack_block(block);
    ArchiveReader reader(contents);
    auto record = reader.read<Record>();
    require_sound(reader.is_done());
    return record;
}

}  // namespace

SavedWorld::SavedWorld(HeldBytes bytes, const std::string& file) : where_{file}, bytes_(std::move(bytes)) {
    at_place(where_, [&] {
        const std::vector<std::string_view> blocks = split_blocks(bytes_.bytes);
        if (blocks.size() >= 2)
            world_ = version_of_snapshot(bytes_.bytes) == 1
                         ? upgrade_world_block(unpack_block(blocks[1]), systems_)
                         : read_block<WorldRecord>(blocks[1]);
        const std::size_t before_plants = 2 + world_.systems.size();
        if (blocks.size() < before_plants || blocks.size() - before_plants < world_.plant_blocks)
            throw InvalidInput("the snapshot is damaged: it is cut short");
        require_sound(blocks.size() - before_plants == world_.plant_blocks);
        for (std::size_t i = 0; i < world_.systems.size(); ++i)
            require_sound(systems_.emplace(world_.systems[i], unpack_block(blocks[2 + i])).second);
        require_sound(systems_.contains(Swarm::block_name));
        require_sound(std::ranges::all_of(world_.props, [](const Part& part) {
            return part.form >= Form::tube && part.form <= Form::cylinder;
        }));
        scene_ = read_block<SceneRecord>(blocks[0]);
        scene_.files.is_sealed = true;
        plant_blocks_.assign(blocks.begin() + static_cast<std::ptrdiff_t>(before_plants), blocks.end());
    });
}

SceneContents SavedWorld::open(HeldBytes bytes, const std::string& file, const Registry& registry,
                               const SceneOptions& options) {
    const auto saved = std::make_shared<const SavedWorld>(std::move(bytes), file);
    SceneContents contents = saved->scene(registry, options);
    contents.saved = saved;
    return contents;
}

double SavedWorld::time() const {
    Clock clock(world_.settings.dt);
    clock.restore(world_.clock);
    return clock.time();
}

// The event would win, and the option would do nothing.
void SavedWorld::check_against_past_events(const SceneContents& scene) const {
    for (const SceneEvent& event : scene.all_events()) {
        const auto* set = std::get_if<SetParameters>(&event.action);
        if (set == nullptr || event.tick > world_.clock.tick) continue;
        for (const auto& given : scene.options.set) {
            const bool is_replaced =
                set->values.contains(given.first) || set->values.contains(SetTarget(given.first).parameter);
            if (is_replaced && std::ranges::count(scene_.options.set, given) == 0)
                throw InvalidInput(
                    fmt::format("an event set {} in tick {}, so only another event can change it",
                                given.first, event.tick));
        }
    }
}

SceneOptions SavedWorld::merged_with(const SceneOptions& options) const {
    const WorldSettings& saved = world_.settings;
    if (options.seed.value_or(saved.seed) != saved.seed)
        throw InvalidInput(fmt::format("a resumed run keeps its seed, which is {}", saved.seed));
    if (options.dt.value_or(saved.dt) != saved.dt)
        throw InvalidInput(fmt::format("a resumed run keeps its dt, which is {}", saved.dt));
    SceneOptions merged = options;
    merged.seed = saved.seed;
    merged.dt = saved.dt;
    merged.max_limbs = options.max_limbs.value_or(saved.max_limbs);
    merged.set = overlaid(scene_.options.set, options.set);
    merged.extrude = options.extrude || scene_.options.extrude;
    // The surface so far holds the values of one attribute.
    if (systems_.contains(ExtrusionSystem::block_name)) merged.colour_by = scene_.options.colour_by;
    if (merged.preset.empty()) merged.preset = scene_.options.preset;
    return merged;
}

bool SavedWorld::has_same_parameters(const SceneOptions& options) const {
    return options.set == scene_.options.set && options.preset == scene_.options.preset;
}

SceneContents SavedWorld::scene(const Registry& registry, const SceneOptions& options) const {
    return at_place(where_, [&] {
        SceneOptions merged = merged_with(options);
        Clock clock(world_.settings.dt);
        clock.restore(world_.clock);
        if (options.ticks.value_or(never) < clock.tick() || options.until.value_or(HUGE_VAL) < clock.time())
            throw InvalidInput(fmt::format("it is already at tick {}, time {}, and cannot go back",
                                           clock.tick(), clock.time()));
        // A run that was broken off goes on to its own end; one that reached it, to the scene's.
        const bool was_broken_off = scene_.options.ticks.value_or(0) > clock.tick() ||
                                    scene_.options.until.value_or(0) > clock.time();
        if (was_broken_off && !options.ticks && !options.until) {
            merged.ticks = scene_.options.ticks;
            merged.until = scene_.options.until;
        }
        SceneContents contents = compile_scene(scene_.files, registry, merged);
        contents.settings.max_insects = std::max(contents.settings.max_insects, world_.settings.max_insects);
        check_against_past_events(contents);
        if (has_same_parameters(merged)) contents.settings.light = world_.settings.light;
        if (const auto& until = contents.settings.until)
            contents.last_tick = *until > clock.time() ? clock.first_tick_reaching(*until) : 0;
        // A tick that was cut short takes another to complete, and the scene's length is in whole ones.
        if (!contents.settings.until && !merged.ticks)
            contents.last_tick += clock.tick() - static_cast<Tick>(clock.position());
        contents.first_tick = clock.tick();
        contents.last_tick = std::max(contents.last_tick, clock.tick());
        return contents;
    });
}

// A plant that is yet to come weighs as much as an average one.
std::vector<Load> SavedWorld::loads() const {
    std::vector<Load> loads;
    double limbs = 0;
    for (const HeaderRecord& header : world_.headers) {
        if (header.limbs > 0)
            limbs += loads.emplace_back(Load{header.foot, static_cast<double>(header.limbs)}).weight;
    }
    const double mean = limbs > 0 ? limbs / static_cast<double>(loads.size()) : 1;
    for (const BookingRecord& booking : world_.schedule.plantings)
        loads.push_back({booking.origin.foot, mean});
    require_sound(
        std::ranges::all_of(loads, [](const Load& load) { return std::isfinite(norm(load.place)); }));
    return loads;
}

void SavedWorld::restore_plants(WorldState& world, const std::vector<SpeciesMapping>& species,
                                bool is_current) const {
    std::vector<PlantHeader> headers;
    std::set<std::uint64_t> blocks;
    for (const HeaderRecord& saved : world_.headers) {
        require_sound(index_of(saved.species) < species.size() &&
                      (saved.limbs == 0 || saved.block < plant_blocks_.size()) &&
                      std::isfinite(norm(saved.foot)));
        headers.push_back({species[index_of(saved.species)].model, saved.foot,
                           world.division().owner_of(saved.foot), saved.limbs > 0});
        if (saved.limbs > 0 && headers.back().owner == world.collectives().rank()) blocks.insert(saved.block);
    }
    const std::vector<std::uint64_t> needed(blocks.begin(), blocks.end());
    std::vector<std::unique_ptr<PlantState>> plants(headers.size());
    world.threads().run(needed.size(), [&](std::size_t i) {
        for (auto& [id, record] : read_block<PlantBlock>(plant_blocks_[needed[i]])) {
            const std::size_t place = index_of(id);
            require_sound(place < headers.size() && headers[place].is_living &&
                          world_.headers[place].block == needed[i] &&
                          world_.headers[place].species == record.origin.species && !plants[place]);
            if (headers[place].owner != world.collectives().rank()) continue;
            PlantOrigin origin = SpeciesMapping::origin_of(record.origin, species);
            origin.id = id;
            plants[place] = std::make_unique<PlantState>(world, std::move(origin));
            plants[place]->turn.active = true;
            const SpeciesMapping& mapping = species[index_of(record.origin.species)];
            // A program's own rules may have changed since.
            restore_plant(*plants[place], record, mapping, !is_current || !mapping.saved.place_in_scene);
        }
    });
    for (std::size_t i = 0; i < headers.size(); ++i)
        require_sound(plants[i] || !headers[i].is_living || headers[i].owner != world.collectives().rank());
    for (std::size_t i = 0; i < headers.size(); ++i) world.enter(headers[i], std::move(plants[i]));
    world.sync_deaths_and_counts();
}

void SavedWorld::restore_systems(WorldState& world, const SceneContents& version,
                                 const MadeInCode& own) const {
    Swarm::of(world).expect(version.insects, own.insects);
    if (version.extrusion && systems_.contains(ExtrusionSystem::block_name))
        ExtrusionSystem::recorder_of(world).emplace(version.extrusion);
    add_systems(version.systems, world);
    for (const auto& [name, make] : own.systems)
        world.systems().add({name, make(), SystemList::Source::program});
    for (const auto& [name, bytes] : systems_) world.systems().restore(name, bytes);
    world.introduce_all();
}

World SavedWorld::restore(const SceneContents& scene, const SceneContents& version,
                          const MadeInCode& own) const {
    return at_place(where_, [&] {
        WorldSettings settings = scene.settings;
        settings.light = has_same_parameters(scene.options) ? world_.settings.light : version.settings.light;
        settings.site = version.settings.site;
        if (!own.terrain.is_level()) settings.terrain = own.terrain;
        World world(settings);
        WorldState& state = WorldState::of(world);
        state.restore_totals(world_);
        state.props = version_of_snapshot(bytes_.bytes) == 1 ? upgrade_props(world_.props, version.props)
                                                             : world_.props;
        std::vector<SpeciesMapping> species;
        species.reserve(world_.species.size());
        for (const SpeciesRecord& record : world_.species)
            species.emplace_back(record, version.species, own.species);

        if (state.collectives().is_divided() && !version.extrusion) state.divide(loads());
        const bool is_current = world_.is_settled && has_same_parameters(scene.options);
        restore_plants(state, species, is_current);
        state.schedule().restore(world_.schedule, species);
        restore_systems(state, version, own);
        if (is_current) state.systems().get<ShadowGrid>().rebuild(state);
        return world;
    });
}

}  // namespace meristem::detail

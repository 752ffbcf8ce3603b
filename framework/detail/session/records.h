#pragma once

#include <meristem/framework/detail/engine/rule_counts.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/scene.h>

// The snapshot format: each record is its fields, in the order that `fields` names them. Any change here
// needs a new snapshot_version, and a way to read the old ones.
namespace meristem::detail {

struct SceneRecord {
    SceneStore files;
    SceneOptions options;

    template <class Archive>
    void fields(Archive& archive) {
        archive(files, options.ticks, options.until, options.preset, options.set, options.extrude,
                options.colour_by);
    }
};

struct ClockRecord {
    Tick tick = 0;
    double position = 0.0;
    double start = 0.0;
    double step = 1.0;
    double previous_step = 1.0;
    std::optional<double> limit{};

    template <class Archive>
    void fields(Archive& archive) {
        archive(tick, position, start, step, previous_step, limit);
    }
};

struct TreeRecord {
    Serial last_serial{};
    /// @name One for each slot
    /// @{
    std::vector<Serial> serials;
    std::vector<Slot> straight_children;
    std::vector<std::uint32_t> child_counts;
    /// @}
    std::vector<Slot> children;  ///< Of each slot in turn.
    std::vector<Slot> free;      ///< The last is used first.
    std::vector<Slot> retired;   ///< To be freed in the next tick.

    template <class Archive>
    void fields(Archive& archive) {
        archive(last_serial, serials, straight_children, child_counts, children, free, retired);
    }
};

struct AgendaRecord {
    std::uint64_t fired = 0;
    Cuttings removed;
    std::vector<Slot> awake;
    std::vector<Slot> needs_forecast;
    std::vector<Slot> waiting;
    std::map<Tick, std::vector<Slot>> alarms;

    template <class Archive>
    void fields(Archive& archive) {
        archive(fired, removed.limbs, removed.length, awake, needs_forecast, waiting, alarms);
    }
};

struct PlantRecord {
    OriginRecord origin;
    TreeRecord tree;
    std::vector<KindId> kinds;
    std::vector<double> births;
    /// For each attribute, a value for each slot, or one for all.
    std::vector<std::vector<double>> columns;
    std::vector<AgendaRecord> agendas;
    std::map<std::string, std::vector<double>> variables;

    template <class Archive>
    void fields(Archive& archive) {
        archive(origin, tree, kinds, births, columns, agendas, variables);
    }
};

/// A block of the file.
using PlantBlock = std::vector<std::pair<PlantId, PlantRecord>>;

/// Enough of a plant to share the ground out, and to find its record.
struct HeaderRecord {
    SavedSpeciesId species{};
    Vec3 foot;
    std::uint64_t limbs = 0;  ///< Without any, it is dead and has no record.
    std::uint64_t block = 0;  ///< Among those of plants.

    template <class Archive>
    void fields(Archive& archive) {
        archive(species, foot, limbs, block);
    }
};

struct BookingRecord {
    OriginRecord origin;
    double time = 0.0;
    std::optional<double> until;

    template <class Archive>
    void fields(Archive& archive) {
        archive(origin, time, until);
    }
};

struct PlantingRecord {
    /// By species: its latest group, and the plants in that.
    std::map<std::string, std::pair<std::uint64_t, std::uint64_t>> lineages;
    std::vector<BookingRecord> plantings;
    std::vector<std::pair<double, PlantId>> fellings;

    template <class Archive>
    void fields(Archive& archive) {
        archive(lineages, plantings, fellings);
    }
};

struct WorldRecord {
    WorldSettings settings;
    ClockRecord clock;
    TickCost last_tick;
    /// False if the agendas or the light may be out of date: it ran without sleep, or had edits pending.
    bool is_settled = true;
    std::vector<SpeciesRecord> species;
    PlantingRecord schedule;
    std::vector<Part> props;
    std::vector<HeaderRecord> headers;
    RuleCountsByName counts_of_dead;
    std::vector<std::string> systems;  ///< Each has a block, in this order, before those of the plants.
    std::uint64_t plant_blocks = 0;

    template <class Archive>
    void fields(Archive& archive) {
        opening_fields(archive);
        archive(props, headers, counts_of_dead, systems, plant_blocks);
    }

    /// Those that all versions start with.
    template <class Archive>
    void opening_fields(Archive& archive) {
        LightSettings& light = settings.light;
        archive(settings.seed, settings.dt, settings.max_limbs, settings.max_insects, light.cell, light.depth,
                light.shade, light.falloff);
        archive(clock, last_tick.visited, last_tick.moved, is_settled, species, schedule);
    }
};

}  // namespace meristem::detail

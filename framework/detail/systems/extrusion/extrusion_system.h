#pragma once

#include <meristem/framework/detail/systems/extrusion/recorder.h>
#include <meristem/framework/world_system.h>

#include <optional>

namespace meristem::detail {

/// Has a recorder take a section at the end of each tick, once a scene asks for that.
class ExtrusionSystem final : public WorldSystem {
public:
    static constexpr const char* block_name = "extrude";

    /// Empty unless the world is being recorded.
    [[nodiscard]] static std::optional<ExtrusionRecorder>& recorder_of(WorldState& world);

    void run(Phase phase, WorldView& world) override;
    void add_plant(PlantView plant, WorldView& world) override;
    void save(ArchiveWriter& out, WorldView& world) override;
    /// Drops the surface unless there is a recorder to take it over.
    void restore(ArchiveReader& in, WorldView& world) override;
    /// It only looks on, so a run has one hash with and without it.
    [[nodiscard]] std::uint64_t hash(WorldView& /*world*/) override { return 0; }
    /// The first process then holds all the plants.
    [[nodiscard]] bool can_be_divided() const override { return true; }

private:
    std::optional<ExtrusionRecorder> recorder_;
};

}  // namespace meristem::detail

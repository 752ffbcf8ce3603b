#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>

namespace meristem::detail {

std::optional<ExtrusionRecorder>& ExtrusionSystem::recorder_of(WorldState& world) {
    return world.systems().get<ExtrusionSystem>().recorder_;
}

void ExtrusionSystem::run(Phase phase, WorldView& world) {
    if (phase == Phase::end_of_tick && recorder_)
        recorder_->record(world.state(), world.state().active().list());
}

void ExtrusionSystem::add_plant(PlantView plant, WorldView& /*world*/) {
    if (recorder_) recorder_->follow(plant.state());
}

void ExtrusionSystem::save(ArchiveWriter& out, WorldView& world) {
    if (!recorder_) return;
    for (PlantState* plant : world.state().active()) recorder_->follow(*plant);
    recorder_->save(out);
}

void ExtrusionSystem::restore(ArchiveReader& in, WorldView& world) {
    auto record = in.read<ExtrusionRecord>();
    if (recorder_ && world.state().collectives().is_first()) recorder_->restore(std::move(record));
}

}  // namespace meristem::detail

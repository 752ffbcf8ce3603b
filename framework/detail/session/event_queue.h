#pragma once

#include <meristem/framework/detail/scene/event.h>
#include <meristem/framework/world_system.h>

#include <memory>

namespace meristem::detail {

class WorldState;
struct SceneContents;

/// The events that are still to come in one world, and the version of its scene that is in force.
class EventQueue final : public WorldSystem {
public:
    [[nodiscard]] static EventQueue& of(WorldState& world);

    void run(Phase phase, WorldView& world) override {
        if (phase == Phase::end_of_tick) catch_up(world.state());
    }
    [[nodiscard]] bool can_be_divided() const override { return true; }

    void start(std::shared_ptr<const SceneContents> version, bool is_revised);
    /// They follow any that it has for the same ticks.
    void schedule(const SceneEvents& events);
    /// Forgets those that it has.
    void schedule_only(const SceneEvents& events, Tick after);

    /// Performs the events that are due. Throws GrowthError.
    void catch_up(WorldState& world);
    /// Throws GrowthError if the living world does not fit a new version, and may then be half changed. Any
    /// other InvalidInput leaves it as it was.
    void perform(const EventAction& action, WorldState& world);

    /// Null for a world that came from no scene.
    [[nodiscard]] const std::shared_ptr<const SceneContents>& version() const { return version_; }
    /// The version if events have made one, and otherwise `scene`.
    [[nodiscard]] const SceneContents& revised_or(const SceneContents& scene) const {
        return is_revised_ ? *version_ : scene;
    }

private:
    std::shared_ptr<const SceneContents> version_;
    bool is_revised_ = false;
    SceneEvents events_;
    std::size_t done_ = 0;
};

}  // namespace meristem::detail

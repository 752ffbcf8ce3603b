#pragma once

#include <meristem/framework/detail/events/event.h>

#include <memory>

namespace meristem::detail {

class WorldState;
struct SceneContents;

/// The events that are still to come in one world, and the edition of its scene that is in force.
class Script {
public:
    void start(std::shared_ptr<const SceneContents> edition, bool is_revised);
    /// They follow any that it has for the same ticks.
    void schedule(const SceneEvents& events);
    /// Forgets those that it has.
    void schedule_only(const SceneEvents& events, Tick after);

    /// Performs the events that are due. Throws GrowthError.
    void catch_up(WorldState& world);
    /// Throws GrowthError if the living world does not fit a new edition, and may then be half changed. Any
    /// other InvalidInput leaves it as it was.
    void perform(const Deed& deed, WorldState& world);

    /// Null for a world that came from no scene.
    [[nodiscard]] const std::shared_ptr<const SceneContents>& edition() const { return edition_; }
    /// The edition if events have made one, and otherwise `scene`.
    [[nodiscard]] const SceneContents& revised_or(const SceneContents& scene) const {
        return is_revised_ ? *edition_ : scene;
    }

private:
    std::shared_ptr<const SceneContents> edition_;
    bool is_revised_ = false;
    SceneEvents events_;
    std::size_t done_ = 0;
};

}  // namespace meristem::detail

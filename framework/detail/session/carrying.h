#pragma once

#include <meristem/framework/detail/session/scene_versions.h>
#include <meristem/framework/timeline.h>

// How what a user did outlasts a change to the scene.
namespace meristem::detail {

/// These of the timeline's events, with the names that their plants have in its world.
[[nodiscard]] std::vector<CarriedEvent> to_carry(const Timeline& timeline, const SceneEvents& events);

/// Grows the experiment, and adds each event that can apply in its tick; the others are set aside. None may
/// be earlier than its own. Throws InvalidInput if the scene cannot be planted.
[[nodiscard]] Experiment carried_into(Experiment experiment, std::vector<CarriedEvent> events);

/// "2 cuts and 1 insect"; empty for none.
[[nodiscard]] std::string tally_of(const SceneEvents& events);
[[nodiscard]] std::string tally_of(const std::vector<CarriedEvent>& events);

}  // namespace meristem::detail

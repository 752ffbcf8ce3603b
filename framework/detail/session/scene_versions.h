#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>

// A version is a scene as events have left it: with other parameters, texts, or rules switched off.
// Everything here throws InvalidInput.
namespace meristem::detail {

using SceneVersion = std::shared_ptr<const SceneContents>;

[[nodiscard]] bool makes_version(const EventAction& action);
/// The same one, if none of the actions makes another.
[[nodiscard]] SceneVersion version_after(const SceneVersion& before, std::span<const SceneEvent> events);

/// Checks every name and value that can be known before the run.
void check_events(const SceneContents& scene);
[[nodiscard]] const Species& plantable_species(const SceneContents& scene, const std::string& name);

/// The texts that would turn the one store into the other.
[[nodiscard]] FileTexts texts_between(const SceneStore& before, const SceneStore& after);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>

namespace meristem::detail {

/// Has everything that follows one version of a scene follow another. Throws GrowthError if it cannot.
void adopt(WorldState& world, const SceneContents& before, const SceneContents& after);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>

namespace meristem::detail {

/// Fills in the colouring, camera and lighting of a scene whose species are compiled. Throws InvalidInput.
void read_view(const Node& view, const Parameters& parameters, SceneContents& scene);

}  // namespace meristem::detail

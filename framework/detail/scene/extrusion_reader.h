#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>

namespace meristem::detail {

/// Null unless the scene or its options ask for an extrusion. Throws InvalidInput.
[[nodiscard]] std::shared_ptr<const ExtrusionPlan> read_extrusion(const Node* setting,
                                                                  const Parameters& parameters,
                                                                  const SceneContents& scene);

}  // namespace meristem::detail

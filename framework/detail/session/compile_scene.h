#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>

namespace meristem::detail {

/// Any scene, one that plays another too, with its events checked and its warnings. Throws InvalidInput.
[[nodiscard]] SceneContents compile_scene(SceneStore files, const Registry& registry,
                                          const SceneOptions& options);

}  // namespace meristem::detail

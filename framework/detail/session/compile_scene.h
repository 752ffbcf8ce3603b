#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>

namespace meristem::detail {

/// Any scene, one that plays another too, with its events checked and its warnings. Throws InvalidInput.
[[nodiscard]] SceneContents compile_scene(SceneStore files, const Registry& registry,
                                          const SceneOptions& options);

/// Calls `load` with the options' `until_date` as a time. Only the scene can tell which, so if there is one,
/// it is loaded twice.
[[nodiscard]] SceneContents with_date_resolved(SceneOptions options,
                                               const std::function<SceneContents(const SceneOptions&)>& load);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/scene.h>

namespace meristem::detail::productions::cpfg {

/// The scene that a model stands for: one plant of a species named like the file, with a parameter for each
/// macro that is a plain number. Throws InvalidInput.
[[nodiscard]] NodePtr as_scene(const StoredFile& file, SceneStore& files, const SceneOptions& options);

}  // namespace meristem::detail::productions::cpfg

#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>

// A replay is a scene that plays another, or a snapshot, with events of its own. Everything here throws
// InvalidInput.
namespace meristem::detail {

/// For a file whose root has the key `plays`.
[[nodiscard]] SceneContents compile_replay(SceneStore files, const Node& root, const Registry& registry,
                                           const SceneOptions& options);

/// The text of one that is to lie in `folder`, and to end at the tick `last`. It holds the text of any file
/// that the disk no longer has as the scene read it.
[[nodiscard]] std::string replay_text(const SceneContents& played, const SceneEvents& events, Tick last,
                                      const std::filesystem::path& folder);

/// The same as a scene, without a file.
[[nodiscard]] Scene replay_scene(const Scene& played, const SceneEvents& events, Tick last);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/scene.h>

#include <filesystem>

namespace meristem {

/// Saves all of a world, with the very Scene that created it and every file that that read. Scene::load opens
/// the result, and its `create_world` gives a world that goes on exactly as this one would.
///
/// Any earlier file stays whole until the new one is. Throws std::runtime_error if it cannot be written.
void save_snapshot(const Scene& scene, const World& world, const std::filesystem::path& path);

/// For a world that came from no scene. Resuming it takes a MadeInCode with all its species.
void save_snapshot(const World& world, const std::filesystem::path& path);

}  // namespace meristem

#pragma once

#include <meristem/framework/detail/scene/parameters.h>

namespace meristem::detail {

class WorldState;

/// A plug-in's system, as a scene has set it up.
struct SceneSystem {
    const SystemClass* type = nullptr;  ///< In the scene's copy of the registry.
    Location where;
    SystemMaker make;
};

/// In the registry's order. A file's key stands against those of the files that it includes. Throws
/// InvalidInput.
[[nodiscard]] std::vector<SceneSystem> load_systems(const Sources& sources, const Parameters& parameters,
                                                    const Registry& registry);
/// They have yet to meet any plant. Throws InvalidInput.
void add_systems(const std::vector<SceneSystem>& systems, WorldState& world);

}  // namespace meristem::detail

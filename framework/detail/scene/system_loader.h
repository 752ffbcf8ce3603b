#pragma once

#include <meristem/framework/detail/scene/parameters.h>

namespace meristem::detail {

class SpeciesLibrary;
class WorldState;
struct SceneContents;

/// A plug-in's system, as a scene has set it up.
struct SceneSystem {
    const SystemClass* type = nullptr;  ///< In the scene's copy of the registry.
    Location where;
    SystemMaker make;
};

/// A key's value, and the parameters that it reads.
struct StatedKey {
    const Node* node = nullptr;
    const Parameters* parameters = nullptr;
};

/// The scene's own; or else that of the first planted species which has it; or else an included file's.
[[nodiscard]] std::optional<StatedKey> key_in_force(std::string_view key, const Sources& sources,
                                                    const Parameters& parameters,
                                                    const SpeciesLibrary& library,
                                                    const SceneContents& scene);

/// In the registry's order. Throws InvalidInput, also if a planted species reads a value of a system that is
/// missing.
[[nodiscard]] std::vector<SceneSystem> load_systems(const Sources& sources, const Parameters& parameters,
                                                    const SpeciesLibrary& library,
                                                    const SceneContents& scene);
/// They have yet to meet any plant. Throws InvalidInput.
void add_systems(const std::vector<SceneSystem>& systems, WorldState& world);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <vector>

namespace meristem::detail {

/// The species of all files, and the releases and sprays of the main one. Throws InvalidInput.
[[nodiscard]] SceneInsects load_insects(const Sources& sources, const Parameters& parameters,
                                        const Registry& registry, const std::vector<Species>& plants);

}  // namespace meristem::detail

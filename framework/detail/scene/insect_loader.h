#pragma once

#include <meristem/framework/detail/insects/swarm.h>
#include <meristem/framework/detail/scene/parameters.h>

#include <vector>

namespace meristem::detail {

struct SceneInsects {
    std::vector<InsectSpecies> species;
    std::vector<Release> releases;

    /// Throws InvalidInput with the nearest name.
    [[nodiscard]] const InsectSpecies& find(std::string_view name) const;
};

/// The species of all files, and the releases of the main one. Throws InvalidInput.
[[nodiscard]] SceneInsects load_insects(const Sources& sources, const Parameters& parameters,
                                        const Registry& registry, const std::vector<Species>& plants);

}  // namespace meristem::detail

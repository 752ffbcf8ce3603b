#pragma once

#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <vector>

namespace meristem::detail {

struct SceneInsects {
    std::vector<InsectSpecies> species;
    /// Those that suit any plant, and that every scene has unless it uses their names.
    std::vector<InsectSpecies> stock;
    std::vector<Release> releases;
    /// Those of the main file that do not have the key.
    std::vector<InsectSpecies> without_release;

    [[nodiscard]] std::vector<InsectSpecies> all() const;
    [[nodiscard]] bool holds(const std::shared_ptr<const InsectModel>& model) const;
    /// Throws InvalidInput if there is none of that name.
    [[nodiscard]] const InsectSpecies& find(std::string_view name) const;
};

/// The species of all files, and the releases of the main one. Throws InvalidInput.
[[nodiscard]] SceneInsects load_insects(const Sources& sources, const Parameters& parameters,
                                        const Registry& registry, const std::vector<Species>& plants);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/species.h>

#include <string_view>
#include <vector>

namespace meristem::detail {

/// Compiles every species of the scene, planted or not. Throws InvalidInput.
[[nodiscard]] std::vector<Species> load_species(const Sources& sources, const Parameters& parameters,
                                                const Registry& registry);

/// Throws InvalidInput with the nearest name.
[[nodiscard]] const Species& find_species(const std::vector<Species>& all, std::string_view name);

}  // namespace meristem::detail

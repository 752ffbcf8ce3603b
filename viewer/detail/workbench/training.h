#pragma once

#include <meristem/framework/events.h>
#include <meristem/viewer/detail/workbench/picking.h>

// Growers' operations, as a click gives them.
namespace meristem::detail {

[[nodiscard]] std::vector<std::string> training_choices();

/// What one of those does at that place. A wire or a hedge runs towards the nearest other plant, or along x.
[[nodiscard]] TendPlant training_at(const std::string& choice, const WorldSceneGraph& picture,
                                    const Hit& hit);

}  // namespace meristem::detail

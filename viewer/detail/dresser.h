#pragma once

#include <meristem/viewer/detail/scene_graph_update.h>

namespace meristem::detail {

/// Adds what the limb has drawn to the update, as pieces with styles and materials, and completes its look.
void dress(const Limb& limb, const Sketch& sketch, LimbAppearance& look, PlantUpdate& update);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/plant_view.h>
#include <meristem/rules/detail/radiation/body.h>

// Turns what limbs draw into bodies.
namespace meristem::detail::radiation {

/// Fills in the bodies and spots of the change's limbs. What lies under the ground is left out. With
/// `senses`, a limb that draws nothing gets a body without area at its tip. Throws InvalidInput.
void sample_limbs(const PlantView& plant, const Spacing& spacing, bool senses, ChunkChange& change);

}  // namespace meristem::detail::radiation

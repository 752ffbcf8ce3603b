#pragma once

#include <meristem/framework/batch.h>

// How rules reach the world system that turns seeds into plants.
namespace meristem {

/// A seed on the ground, which may germinate at the end of the tick.
struct Seed {
    Vec3 place;
    double least_light = 0.0;  ///< That the shadow grid must have there.
    double clearance = 0.0;    ///< The distance that it must keep from living plants.
};

/// Drops a seed of the plant's own species. `number` tells apart those that one limb drops in one pass: the
/// seedling's random numbers depend on it. Seeds germinate by the order of their plants, then of these calls.
void sow(Batch& batch, Slot bearer, std::uint32_t number, const Seed& seed);

}  // namespace meristem

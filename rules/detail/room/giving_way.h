#pragma once

#include <meristem/framework/world_system.h>
#include <meristem/rules/detail/room/limb_grid.h>

#include <vector>

namespace meristem::detail {

struct WayWanted {
    Slot slot{};
    double reach = 0.0;
    double clearance = 0.0;
};

/// The limbs of one plant that are to avoid others in this tick.
struct WaysWanted final : PlantData {
    std::vector<WayWanted> ways;
};

/// Turns those limbs, plant by plant and from the base up. Each avoids all that have their places by then.
void give_way(WorldView& world, LimbGrid& grid);

}  // namespace meristem::detail

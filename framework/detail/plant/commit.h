#pragma once

#include <meristem/framework/detail/plant/edits.h>
#include <meristem/framework/plant.h>

namespace meristem::detail {

class PlantState;
struct Workspace;

/// Carries out the edits, empties them, and returns what they removed. Afterwards `workspace.born` has each
/// birth's slot, or the ground if its origin was cut. Throws InvalidInput for an impossible value or a broken
/// limb budget; the tree is whole even then.
Cuttings commit(PlantState& plant, Edits& edits, Workspace& workspace);

}  // namespace meristem::detail

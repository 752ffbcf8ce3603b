#pragma once

#include <meristem/framework/detail/store/edits.h>
#include <meristem/framework/plant.h>

namespace meristem::detail {

class PlantState;
struct Workspace;

/// The one internal attribute that a split copies: the length that an L-system's turtle gave a limb. Each
/// piece then keeps its share of that.
inline constexpr std::string_view unaltered_length = "turtle's length";

/// Carries out the edits, empties them, and returns what they removed. Afterwards `workspace.born` has each
/// birth's slot, or the ground if its origin was cut. Throws InvalidInput for an impossible value or a broken
/// limb budget; the tree is whole even then.
Cuttings commit(PlantState& plant, Edits& edits, Workspace& workspace);

}  // namespace meristem::detail

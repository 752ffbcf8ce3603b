#pragma once

#include <meristem/framework/batch.h>

#include <optional>
#include <vector>

namespace meristem::detail {

/// All the limbs that a rule covers, as one tree, whatever other kinds lie between them.
struct CoveredLimbs {
    /// Base first. Unlike the order of their slots, this is the same in a resumed run, and so sums in it are.
    std::vector<Slot> slots;
    std::vector<Slot> bearers;  ///< For each, its nearest covered ancestor, or the ground.

    /// The rule has to read newborn limbs.
    void list(Batch& batch);
};

/// Nothing for a limb whose kind has no taper. `attribute` is the species' `taper`, if it has one.
[[nodiscard]] std::optional<double> taper_of(const PlantView& plant, std::optional<AttributeId> attribute,
                                             Slot slot);

}  // namespace meristem::detail

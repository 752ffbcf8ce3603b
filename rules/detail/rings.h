#pragma once

#include <meristem/framework/batch.h>

#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

/// One new layer of wood over a plant. A limb's ring has the cross-section of the pipes from all that it
/// bears.
class Rings {
public:
    /// Each has a value for each limb. The limbs come base first.
    struct Demand {
        std::span<const Slot> limbs;
        std::span<const Slot> bearers;
        std::span<const double> pipes;
        std::span<const double> exponents;
        std::span<const double> costs;  ///< For a unit of volume.
    };

    /// Returns about what whole rings would cost.
    double plan(const Batch& batch, const Demand& demand);
    /// Lays down that share of each, and returns exactly what the added volume costs.
    double grow(Batch& batch, const Demand& demand, double share, std::optional<AttributeId> taper);

private:
    std::vector<double> areas_;  ///< By slot, like the next.
    std::vector<double> thickest_child_;
};

}  // namespace meristem::detail

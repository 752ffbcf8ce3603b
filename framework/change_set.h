#pragma once

#include <meristem/framework/plant.h>

#include <vector>

namespace meristem {

/// What happened to one plant in one tick. Valid until the next World::tick or World::settle.
///
/// A newborn limb is listed as born and nothing else; one that was born and removed in the same tick is
/// not listed. Any other may be in several of moved, reshaped and recoloured.
///
/// A limb that has been cut since the tick is left out, so `find` knows every limb but the removed. The next
/// change set lists it as removed, even if it was a newborn that you never saw.
class PlantChanges {
public:
    explicit PlantChanges(const detail::PlantState& plant) : plant_(&plant) {}

    [[nodiscard]] const Plant& plant() const;
    [[nodiscard]] std::vector<LimbId> born() const;
    [[nodiscard]] std::vector<LimbId> removed() const;
    /// Its length, angles or parent changed, or those of a limb below it.
    [[nodiscard]] std::vector<LimbId> moved() const;
    /// Its kind changed, or an attribute that affects its shape.
    [[nodiscard]] std::vector<LimbId> reshaped() const;
    [[nodiscard]] std::vector<LimbId> recoloured() const;
    /// Whether it is born, moved, reshaped or recoloured.
    [[nodiscard]] bool lists(LimbId limb) const;

private:
    const detail::PlantState* plant_;
};

/// One entry for each plant that changed, in the order of planting.
using ChangeSet = std::vector<PlantChanges>;

}  // namespace meristem

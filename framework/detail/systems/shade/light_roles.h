#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/shade.h>

#include <vector>

namespace meristem::detail {

/// One light rule's part in a kind.
struct LightSensor : LightRequest {
    RuleId rule{};
};

/// What one kind has to do with the shadow grid.
struct LightRole {
    /// In the order of their rules; each has another attribute. None if the kind is not in the grid.
    std::vector<LightSensor> sensors;
    /// A limb has one shadow: that of the last rule which casts any.
    double opacity = 0.0;
};

/// What a species' light rules ask for.
struct LightRoles {
    /// Throws InvalidInput if an opacity is out of range.
    explicit LightRoles(const SpeciesModel& species);

    IdVector<KindId, LightRole> by_kind;
    std::vector<AttributeId> attributes;  ///< None if no kind is in the grid.
};

}  // namespace meristem::detail

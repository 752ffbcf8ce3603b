#pragma once

#include <meristem/framework/plant_view.h>
#include <meristem/framework/rule_builder.h>

// How rules reach the shadow grid, the world system that LightSettings describes.
namespace meristem {

/// For RuleBuilder::leave_to_system. The rule's limbs get their light, from 0 to 1, in the attribute.
struct LightRequest {
    static constexpr double most_opacity = 50;

    AttributeId attribute{};
    double opacity = 1.0;  ///< How many times the grid's shade each limb casts.
};

/// Has a scene warn that the rule does nothing of use if no planted species casts shade.
void rely_on_shade(RuleBuilder& builder);

/// Towards the brighter of the voxels around the point, at most 1 long; zero where all are alike. Throws
/// InvalidInput if only another process knows.
[[nodiscard]] Vec3 brighter_side(PlantView plant, const Vec3& point);

}  // namespace meristem

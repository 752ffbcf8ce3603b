#pragma once

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/systems/extrusion/plan.h>

namespace meristem::detail {

/// A limb as an extrusion sees it.
struct Link {
    enum class Role : std::uint8_t {
        marker,     ///< It goes nowhere, and is no part of a chain.
        invisible,  ///< It moves without drawing.
        segment,
    };

    Slot slot{};
    Role role = Role::marker;
    Vec3 base{};
    Vec3 tip{};
    Colour base_colour{};
    Colour tip_colour{};
    double value = 0.0;
    /// What `height` adds at each end.
    Vec3 base_lift{};
    Vec3 tip_lift{};
};

/// All of a plant's limbs, each after its parent.
[[nodiscard]] std::vector<Link> section_of(const PlantState& plant, const ExtrusionPlan& plan,
                                           Registers& registers);

}  // namespace meristem::detail

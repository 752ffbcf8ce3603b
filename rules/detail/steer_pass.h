#pragma once

#include <meristem/framework/detail/plant/plant_state.h>
#include <meristem/framework/detail/species/rule_site.h>

#include <functional>
#include <span>
#include <vector>

namespace meristem::detail {

/// A limb as it stands once those below it have turned.
struct Bearing {
    const PlantState& plant;
    Vec3 base;
    Vec3 heading;
    std::span<const double> values;  ///< Of the rule's formulas.
};

/// Returns the heading that the limb should have.
using Steer = std::function<Vec3(const Bearing&)>;

/// A rule that steers the limbs where `when` holds. With `restless`, `steer` reads more than it is given, so
/// they stay awake while it does.
[[nodiscard]] std::shared_ptr<const Rule> compile_steering(RuleSite& site, const Formula& when,
                                                           const std::vector<Formula>& formulas, Steer steer,
                                                           bool restless = false);

}  // namespace meristem::detail

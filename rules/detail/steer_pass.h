#pragma once

#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/clearance.h>

#include <functional>
#include <span>
#include <vector>

namespace meristem::detail {

/// A limb as it stands once those below it have turned.
struct SteeredLimb {
    PlantView plant;
    Vec3 base;
    Vec3 heading;
    std::span<const double> values;  ///< Of the rule's formulas.
};

using Steer = std::function<Course(const SteeredLimb&)>;

/// What a steering rule goes by, besides its formulas and the limb's heading.
enum class Cue {
    direction,  ///< Nothing else.
    light,      ///< It changes without waking any limb, so limbs stay awake while the condition holds.
    place,      ///< Where the limb is at this moment, after all that earlier rules have done in the tick.
};

/// A rule that steers the limbs where `when` holds.
[[nodiscard]] std::shared_ptr<const Rule> compile_steering(RuleBuilder& builder, const Formula& when,
                                                           const std::vector<Formula>& formulas, Steer steer,
                                                           Cue cue);

}  // namespace meristem::detail

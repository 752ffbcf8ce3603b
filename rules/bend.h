#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>

namespace meristem {

/// The defaults are those of green wood, with lengths in metres and masses in kilograms.
struct BendSettings {
    Formula stiffness = 8e9;  ///< Young's modulus. A limb with 0, or with no radius, is rigid.
    Formula density = 900;    ///< Mass for a unit of a limb's volume.
    Formula load = 0;         ///< Further mass, spread evenly along the limb.
    Formula gravity = 9.81;
    Formula when = 1;  ///< Where it does not hold, a limb is rigid, but still weighs on those below.
};

/// Bends limbs under the weight of all that they bear, as round beams, by changing their angles.
///
/// A change of load is met with the stiffness that a limb has at the time. So wood that is laid down on a
/// bent limb keeps it bent when the load has gone.
class Bend : public CompiledRule {
public:
    explicit Bend(BendSettings settings = {}) : settings_(std::move(settings)) {}

    static void describe(RuleType<Bend>& type);
    explicit Bend(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    BendSettings settings_;
};

}  // namespace meristem

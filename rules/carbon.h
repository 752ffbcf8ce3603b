#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>

#include <string>

namespace meristem {

/// Each formula is for one limb. Amounts of carbon are in any one unit.
struct CarbonSettings {
    Formula gain = 0;        ///< What it fixes in this tick.
    Formula root_share = 0;  ///< The share of a gain that goes below the ground.
    Formula upkeep = 0;      ///< What it respires in this tick.
    Formula when = 1;        ///< The plant shares out its carbon when this holds for any limb.
    Formula reserve = 0;     ///< What the plant holds back for it, before any growth.
    Formula shoots = 0;      ///< What its new shoots would cost. Other rules make them, and pay.
    /// Shoots get the plant's vigour to this power, so below 1 they come before wood. The first limb's
    /// counts.
    Formula hunger = 1;
    Formula fruit = 0;                 ///< What its fruit would take.
    Formula pipes = 0;                 ///< The cross-section of new wood that its leaves would take.
    Formula exponent = 2;              ///< Above 2, a branch gets more than its own pipes.
    Formula wood_cost = 1;             ///< For a unit of its volume.
    std::string attribute = "earned";  ///< Gets what it has added to the reserves since the last sharing.
};

/// Keeps a plant's carbon budget, and thickens its wood by the pipe model.
///
/// The species needs the plant variables `reserves` and `vigour`. Gains less upkeep go to the first. What
/// that holds beyond the limbs' `reserve` is shared among shoots, fruit and wood, and the second is the share
/// of their demand that is met. Running totals go to `assimilated`, `respired`, `to_roots`, `to_fruit` and
/// `to_wood`, if the species has those.
class Carbon : public CompiledRule {
public:
    explicit Carbon(CarbonSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Carbon>& type);
    explicit Carbon(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    CarbonSettings settings_;
};

}  // namespace meristem

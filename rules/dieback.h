#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>

#include <string>

namespace meristem {

struct DiebackSettings {
    Formula when = 1;      ///< The plant's limbs are judged when this holds for any of them.
    Formula balance = 0;   ///< What a limb has earned, less what it has cost.
    Formula memory = 0.5;  ///< The weight of its earlier balances, from 0 to 1.
    Formula spared = 0;    ///< Where this holds, a limb dies only with its parent.
    Formula doomed = 0;    ///< Where this holds, it dies whatever it earns, unless it is spared.
    Formula stays = 0;     ///< The time for which it stays once it is dead.
    std::string attribute = "dead";
};

/// Kills each branch whose limbs' balances add up to less than 0, and later lets it fall. Side branches
/// that die are left out of that sum.
class Dieback : public CompiledRule {
public:
    explicit Dieback(DiebackSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Dieback>& type);
    explicit Dieback(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    DiebackSettings settings_;
};

}  // namespace meristem

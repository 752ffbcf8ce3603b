#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>
#include <meristem/rules/direction.h>

#include <string>

namespace meristem {

struct SignalSettings {
    std::string attribute{};  ///< Raise it on a limb to send a signal; a higher value sends another.
    Towards towards = Towards::tips;
    Formula delay = "dt";  ///< From the neighbour to this limb, rounded up to whole ticks, at least one.
    bool laterals = true;  ///< If false, it keeps to one axis.
    bool pulse = false;    ///< If true, it misses limbs that are born after it would have arrived.
};

/// A discrete signal. Each limb takes its upstream neighbour's value, where that is higher than its own,
/// a delay after the neighbour did.
class Signal : public CompiledRule {
public:
    explicit Signal(SignalSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Signal>& type);
    explicit Signal(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    SignalSettings settings_;
};

}  // namespace meristem

#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>
#include <meristem/rules/direction.h>

#include <vector>

namespace meristem {

struct SweepSettings {
    std::vector<Equation> set{};
    Formula when = true;
};

/// Sets attributes level by level through the whole plant in one pass, each level seeing what the one before
/// it wrote. Limbs born in this tick take part. It revisits only the paths that a change can affect.
class Sweep : public CompiledRule {
public:
    Sweep(Towards towards, SweepSettings settings) : towards_(towards), settings_(std::move(settings)) {}

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    Towards towards_;
    SweepSettings settings_;
};

/// From the tips to the base: `load = weight + sum(children.load)`.
class Gather : public Sweep {
public:
    explicit Gather(SweepSettings settings) : Sweep(Towards::base, std::move(settings)) {}

    static void describe(RuleType<Gather>& type);
    explicit Gather(const RuleSettings& settings);
};

/// From the base to the tips: `path = parent.path + length`.
class Distribute : public Sweep {
public:
    explicit Distribute(SweepSettings settings) : Sweep(Towards::tips, std::move(settings)) {}

    static void describe(RuleType<Distribute>& type);
    explicit Distribute(const RuleSettings& settings);
};

}  // namespace meristem

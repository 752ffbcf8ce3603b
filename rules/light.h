#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>

#include <string>

namespace meristem {

struct LightRuleSettings {
    std::string attribute = "light";  ///< Gets the light at the limb's tip, from 0 to 1.
    bool casts = true;                ///< Whether the limbs also shade what is below them.
    double opacity = 1.0;             ///< Times LightSettings::shade, from 0 to 50 in steps of 1/1024.
};

/// Enters limbs in the shadow grid that all plants share; WorldSettings::light describes it. Their light is
/// brought up to date at the end of each tick, wherever this rule stands in the list.
class Light : public CompiledRule {
public:
    explicit Light(LightRuleSettings settings = {}) : settings_(std::move(settings)) {}

    static void describe(RuleType<Light>& type);
    explicit Light(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    LightRuleSettings settings_;
};

struct NeighboursSettings {
    std::string attribute{};
    double within = 1.0;  ///< Horizontally, from tip to tip.
    /// What each neighbour adds. It can read `rise`, how much higher that one is, and `offset`, how far
    /// aside.
    Formula sum = 1;
};

/// Sums a formula over the other limbs of the plant that the rule covers: exact shade, or crowding, without a
/// grid. Any change among them costs all of their pairs.
class Neighbours : public CompiledRule {
public:
    explicit Neighbours(NeighboursSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Neighbours>& type);
    explicit Neighbours(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    NeighboursSettings settings_;
};

}  // namespace meristem

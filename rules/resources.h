#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>

#include <optional>
#include <string>

namespace meristem {

/// How a fork divides a flux, where s and l are the demands of the straight child and of the laterals.
enum class Allocation {
    borchert_honda,  ///< The laterals get the share min(1, (1 - straight_share) l / s).
    weighted,        ///< In the ratio straight_share s : (1 - straight_share) l.
};

struct AllocateSettings {
    std::string flux{};  ///< The attribute that gets what reaches each limb.
    /// A limb's own demand: true for each apex, say, or a bud's light.
    Formula demand = "kind == apex";
    /// What enters each limb whose parent the rule does not cover. It can read `total_demand`, of that limb
    /// and all it bears, and `other_demand`, the same of all other such limbs on its parent: a shoot's root.
    Formula supply = 1;
    Formula straight_share = 0.7;
    Allocation method = Allocation::borchert_honda;
    /// Ageing: a limb with a demand that gets no more than `threshold` in so many ticks running has none from
    /// then on. 0 for never.
    Formula max_idle = 0;
    Formula threshold = 0;
};

/// Sums demand towards the base, and shares out a flux towards the tips, in one pass.
class Allocate : public CompiledRule {
public:
    explicit Allocate(AllocateSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Allocate>& type);
    explicit Allocate(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    AllocateSettings settings_;
};

struct PipeModelSettings {
    Formula tip_radius = 0.02;
    Formula exponent = 2.5;
};

/// Thickens each limb until its radius, to the exponent, is the sum of its children's. Wood never thins.
/// Stems also taper to their thickest child.
class PipeModel : public CompiledRule {
public:
    explicit PipeModel(PipeModelSettings settings = {}) : settings_(std::move(settings)) {}

    static void describe(RuleType<PipeModel>& type);
    explicit PipeModel(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    PipeModelSettings settings_;
};

struct WiltSettings {
    Formula alive = "kind == apex";  ///< What keeps the limbs below it fresh.
    Formula duration = 10;
    /// If named, an attribute that goes from 0 to 1 as the limb wilts, for other rules to read.
    std::string attribute{};
};

/// A limb that bears nothing alive fades to the colour of straw, and its foliage shrivels.
class Wilt : public CompiledRule {
public:
    explicit Wilt(WiltSettings settings = {}) : settings_(std::move(settings)) {}

    static void describe(RuleType<Wilt>& type);
    explicit Wilt(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    WiltSettings settings_;
};

}  // namespace meristem

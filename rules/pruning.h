#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>
#include <meristem/framework/shape.h>

#include <optional>
#include <vector>

namespace meristem {

struct PruneSettings {
    Formula when = true;
    /// If given, only limbs whose tips are outside it are cut: where they leave it, unless `at` says
    /// otherwise.
    std::optional<Shape> shape{};
    bool shape_moves_with_plant = true;  ///< Its origin is then each plant's foot, rather than the world's.
    /// The share of its length that a limb keeps: 0, the default without a shape, thins it out; more heads it
    /// back.
    std::optional<Formula> at{};
    /// The schedule: the first tick to reach each of these times, or every tick if there are none.
    std::vector<double> times{};
    double every = 0.0;  ///< If positive, each of those times comes round again after so long.
};

/// Cuts limbs as Plant::cut does.
class Prune : public CompiledRule {
public:
    explicit Prune(PruneSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Prune>& type);
    explicit Prune(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    PruneSettings settings_;
};

struct WakeBudsSettings {
    int buds = 1;   ///< How many one wound wakes.
    int speed = 1;  ///< Limbs that the signal passes in a tick.
};

/// A plant's response to cuts. A signal runs down from each wound and clears `dormant` on the first buds that
/// it finds. Signals that meet merge. What a woken bud does is for the species' other rules to say.
class WakeBuds : public CompiledRule {
public:
    explicit WakeBuds(const WakeBudsSettings& settings = {});

    static void describe(RuleType<WakeBuds>& type);
    explicit WakeBuds(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    WakeBudsSettings settings_;
};

}  // namespace meristem

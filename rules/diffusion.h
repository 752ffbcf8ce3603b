#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>
#include <meristem/rules/direction.h>

#include <string>
#include <vector>

namespace meristem {

/// A substance that spreads among the limbs that a rule covers. Its attribute is a concentration, and each
/// limb is a well-mixed cylinder of its length and radius.
struct Substance {
    std::string attribute{};
    Formula diffusivity = 0;  ///< Area in a unit of time.
    Formula decay = 0;        ///< The rate of first-order loss.
    /// Concentration gained in a unit of time. It may read the time and any substance of the rule; the
    /// other formulas are held for the length of a tick.
    Formula source = 0;
    Formula fixed = false;  ///< Where this holds, the limb keeps the value that it has.
    Formula speed = 0;      ///< Of directed transport, in length in a unit of time.
    Towards towards = Towards::base;
    bool dilute = true;  ///< A limb that grows keeps its amount, rather than its concentration.
};

struct ReactionDiffusionSettings {
    std::vector<Substance> substances{};
    /// One explicit Euler step a tick, for models that are defined by it. It is unstable for a large dt.
    bool euler = false;
};

/// Substances that react within limbs and move between them. It is stable and accurate at any dt, takes
/// time in proportion to the limbs, and conserves what is neither made nor lost. Sizes are held for the
/// length of a tick.
class ReactionDiffusion : public CompiledRule {
public:
    explicit ReactionDiffusion(ReactionDiffusionSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<ReactionDiffusion>& type);
    explicit ReactionDiffusion(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    ReactionDiffusionSettings settings_;
};

/// One substance.
class Diffusion : public ReactionDiffusion {
public:
    explicit Diffusion(Substance substance)
        : ReactionDiffusion(ReactionDiffusionSettings{{std::move(substance)}}) {}

    static void describe(RuleType<Diffusion>& type);
    explicit Diffusion(const RuleSettings& settings);
};

/// The same, for a substance whose `speed` matters most. Scenes must give that, and `towards`.
class Transport : public Diffusion {
public:
    explicit Transport(Substance substance) : Diffusion(std::move(substance)) {}

    static void describe(RuleType<Transport>& type);
    explicit Transport(const RuleSettings& settings);
};

}  // namespace meristem

#pragma once

#include <meristem/framework/rule_type.h>
#include <meristem/rules/if_then/action.h>

#include <optional>
#include <vector>

namespace meristem::detail {

/// The rule type of scenes' `when` rules: the first case whose condition holds acts on the limb.
class IfThen final : public Rule {
public:
    static void describe(RuleType<IfThen>& type);
    explicit IfThen(const RuleSettings& settings);

    void declare(Reads& reads) const override;
    void run(Pass& pass) const override;

private:
    struct Case {
        Term when;
        std::optional<Program> condition;  ///< None if it always holds.
        Action action;
    };

    void run_cases(PassState& state, std::span<const Slot> left) const;
    void add_cases(const Node& node, const Scope& outer);

    std::vector<Case> cases_;
    Dependencies dependencies_;
    /// While limbs only change their attributes, its condition need not be tested again.
    bool remembers_outcomes_ = false;
};

}  // namespace meristem::detail

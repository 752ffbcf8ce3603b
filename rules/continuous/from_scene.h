#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/rule_type.h>

namespace meristem::detail {

/// `type: continuous`. It differs from Continuous in that its events have a scene's actions.
class ContinuousFromScene final : public CompiledRule {
public:
    static void describe(RuleType<ContinuousFromScene>& type);
    explicit ContinuousFromScene(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const override;

private:
    const Node& node_;  ///< The scene's text outlives this rule, which is dropped once compiled.
    Formula when_;
};

}  // namespace meristem::detail

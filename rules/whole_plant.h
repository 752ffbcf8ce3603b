#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>

#include <vector>

namespace meristem {

struct WholePlantSettings {
    std::vector<Equation> set{};  ///< Variables of the plant, and their new values.
    Formula when = true;
};

/// Sets a plant's own variables, once a tick, as a scene's rule `for: plant` does. Its formulas read those by
/// their names, and limbs through totals such as `sum(limbs.length)`.
class WholePlant : public CompiledRule {
public:
    explicit WholePlant(WholePlantSettings settings) : settings_(std::move(settings)) {}

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    WholePlantSettings settings_;
};

}  // namespace meristem

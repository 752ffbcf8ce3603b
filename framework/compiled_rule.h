#pragma once

#include <meristem/framework/rule.h>

#include <memory>
#include <stdexcept>

namespace meristem {

class RuleBuilder;

namespace detail {
using RuleSite = RuleBuilder;  ///< Its name in version 0.1.
}

/// The base of batch rules, which work on many limbs at once and can evaluate formulas. Each species that
/// takes such a rule compiles its own form of it.
class CompiledRule : public Rule {
public:
    /// Finds attributes, binds formulas, says what the rule reads, and returns `builder.finish(...)`. See
    /// <meristem/framework/rule_builder.h>.
    [[nodiscard]] virtual std::shared_ptr<const Rule> compile(RuleBuilder& builder) const = 0;

    void declare(Reads& /*reads*/) const final {}
    void run(Pass& /*pass*/) const final {
        throw std::logic_error("this rule runs only as part of a species");
    }
};

}  // namespace meristem

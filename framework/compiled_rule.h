#pragma once

#include <meristem/framework/rule.h>

#include <memory>
#include <stdexcept>

namespace meristem {

namespace detail {
class RuleSite;
}

/// The base of rule types that are stated in formulas. Each species that takes such a rule compiles its own
/// form of it, which knows what it reads, so subclasses only give settings to the constructor.
class CompiledRule : public Rule {
public:
    /// For the built-in rule types.
    [[nodiscard]] virtual std::shared_ptr<const Rule> compile(detail::RuleSite& site) const = 0;

    void declare(Reads& /*reads*/) const final {}
    void run(Pass& /*pass*/) const final {
        throw std::logic_error("this rule runs only as part of a species");
    }
};

}  // namespace meristem

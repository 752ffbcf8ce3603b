#include <meristem/rules/continuous.h>
#include <meristem/rules/continuous/system.h>

namespace meristem {

std::shared_ptr<const Rule> Continuous::compile(RuleBuilder& builder) const {
    detail::RuleDraft& draft = builder.draft();
    detail::EquationBuilder equations(draft);
    const detail::Scope& scope = equations.scope();
    equations.set_guard(settings_.when.compile(scope));
    for (const auto& [name, value] : settings_.rate) {
        const AttributeId attribute = draft.attribute(name);
        equations.add_rate(attribute, value.compile(scope.growing(attribute)));
    }
    for (const auto& [name, value] : settings_.follow)
        equations.add_follow(draft.attribute(name), value.compile(scope));
    for (const Event& event : settings_.events) {
        if (!event.action) throw InvalidInput("an event has no action");
        const auto rate = event.rate ? std::optional(event.rate->compile(scope)) : std::nullopt;
        equations.add_event(event.when.compile(scope), rate, {.callback = event.action});
    }
    return equations.finish();
}

}  // namespace meristem

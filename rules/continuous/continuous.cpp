#include <meristem/rules/continuous.h>
#include <meristem/rules/continuous/system.h>

namespace meristem {

std::shared_ptr<const Rule> Continuous::compile(detail::RuleSite& site) const {
    detail::SystemBuilder builder(site);
    const detail::Scope& scope = builder.scope();
    builder.set_guard(settings_.when.compile(scope));
    for (const auto& [name, value] : settings_.rate) {
        const detail::AttributeId attribute = site.attribute(name);
        builder.add_rate(attribute, value.compile(scope.growing(attribute)));
    }
    for (const auto& [name, value] : settings_.follow)
        builder.add_follow(site.attribute(name), value.compile(scope));
    for (const Event& event : settings_.events) {
        if (!event.action) throw InvalidInput("an event has no action");
        const auto rate = event.rate ? std::optional(event.rate->compile(scope)) : std::nullopt;
        builder.add_event(event.when.compile(scope), rate, {.callback = event.action});
    }
    return builder.finish();
}

}  // namespace meristem

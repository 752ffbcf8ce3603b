#include <meristem/framework/rule_builder.h>
#include <meristem/framework/shade.h>
#include <meristem/rules/detail/neighbours_pass.h>
#include <meristem/rules/light.h>

#include <fmt/format.h>

namespace meristem {

void Light::describe(RuleType<Light>& type) {
    type.key("attribute", "The one that gets the light; 'light' by default");
    type.key("casts", "Whether the limbs also cast shade");
    type.key("opacity", "How many times the grid's shade each casts");
}

Light::Light(const RuleSettings& settings) {
    if (settings.has("attribute")) settings_.attribute = settings.attribute("attribute");
    if (settings.has("casts")) settings_.casts = settings.number("casts") != 0;
    if (settings.has("opacity")) settings_.opacity = settings.number("opacity");
}

std::shared_ptr<const Rule> Light::compile(RuleBuilder& builder) const {
    if (!(settings_.opacity >= 0 && settings_.opacity <= LightRequest::most_opacity))
        throw InvalidInput(fmt::format("opacity must be from 0 to {}, but is {}", LightRequest::most_opacity,
                                       settings_.opacity));
    if (!settings_.casts) rely_on_shade(builder);
    return builder.leave_to_system(
        LightRequest{builder.attribute(settings_.attribute), settings_.casts ? settings_.opacity : 0});
}

void Neighbours::describe(RuleType<Neighbours>& type) {
    type.let_key();
    type.key("attribute", "The one that gets the sum");
    type.key("within", "The horizontal distance within which limbs are neighbours");
    type.key("sum", "What each neighbour adds; it can read rise and offset");
}

Neighbours::Neighbours(const RuleSettings& settings)
    : settings_{settings.attribute("attribute"), settings.number("within"), settings.formula("sum", 1)} {}

std::shared_ptr<const Rule> Neighbours::compile(RuleBuilder& builder) const {
    if (!(settings_.within >= 0)) throw InvalidInput("within must not be negative");
    return detail::compile_neighbours(settings_, builder);
}

}  // namespace meristem

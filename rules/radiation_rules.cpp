#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/radiation/delivery.h>
#include <meristem/rules/radiation.h>

namespace meristem {

void AbsorbRadiation::describe(RuleType<AbsorbRadiation>& type) {
    type.attribute_key(AbsorbRadiation().attribute_, "The one that gets what the limb's leaves absorb");
}

AbsorbRadiation::AbsorbRadiation(const RuleSettings& settings) : AbsorbRadiation() {
    if (settings.has("attribute")) attribute_ = settings.text("attribute");
}

std::shared_ptr<const Rule> AbsorbRadiation::compile(RuleBuilder& builder) const {
    builder.needs_system("radiation", "{sky: {light: 1}}");
    const AttributeId attribute = builder.attribute(attribute_);
    if (attribute <= core::leaf_size)
        throw InvalidInput("the light depends on how limbs are drawn, so it cannot be their '" + attribute_ +
                           "'; set that from it in another rule");
    return builder.leave_to_system(detail::radiation::AbsorbedRequest{attribute});
}

void Photosynthesis::describe(RuleType<Photosynthesis>& type) {
    type.let_key();
    type.attribute_key(PhotosynthesisSettings{}.attribute,
                       "The one that gets the limb's leaf area times the mean rate");
    type.key("rate", "For a unit of leaf area; it reads the light that falls on that as 'light'");
}

Photosynthesis::Photosynthesis(const RuleSettings& settings) : settings_{settings.formula("rate")} {
    if (settings.has("attribute")) settings_.attribute = settings.text("attribute");
}

std::shared_ptr<const Rule> Photosynthesis::compile(RuleBuilder& builder) const {
    builder.needs_system("radiation", "{sky: {light: 1}}");
    const AttributeId attribute = builder.attribute(settings_.attribute);
    // Light in a tick without sun, as from lamps, lasts for all of it.
    const Formula day = builder.own("if(radiation.daytime > 0, radiation.daytime, 1)");
    const auto rate_in = [&](const char* light) {
        return builder.resolve(settings_.rate, {{"light", builder.own(light, {{"day", day}})}});
    };
    const Formula shaded = rate_in("radiation.on_shaded / day");
    const Formula sunlit = rate_in("radiation.on_sunlit / day");
    const Formula dark = rate_in("0");
    const BoundFormulas values =
        builder.bind({builder.own("if(radiation.leaf_area > 0, radiation.leaf_area * mix(dark, mix(shaded, "
                                  "sunlit, radiation.sunlit), day), 0)",
                                  {{"day", day}, {"shaded", shaded}, {"sunlit", sunlit}, {"dark", dark}}),
                      builder.value_of(attribute)});
    builder.depends_on(values);
    return builder.finish([attribute, values](Batch& batch) {
        auto& columns = batch.scratch<Columns>();
        batch.evaluate(values, batch.slots(), columns);
        for (std::size_t i = 0; i < batch.slots().size(); ++i) {
            if (columns[0][i] != columns[1][i]) batch.fired();
        }
        batch.write(attribute, batch.slots(), std::span(columns[0]).first(batch.slots().size()));
    });
}

}  // namespace meristem

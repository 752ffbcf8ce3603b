#include <meristem/rules/detail/diffusion/spread_pass.h>
#include <meristem/rules/detail/read_direction.h>
#include <meristem/rules/diffusion.h>

namespace meristem {
namespace {

const std::vector<RuleKey>& substance_keys() {
    static const std::vector<RuleKey> keys{{"diffusivity", "Area in a unit of time"},
                                           {"decay", "The rate of first-order loss"},
                                           {"source", "Concentration gained in a unit of time"},
                                           {"fixed", "Where limbs keep their value"},
                                           {"speed", "Of directed transport"},
                                           {"towards", "tips or base"},
                                           {"dilute", "If false, growth leaves the concentration as it is"}};
    return keys;
}

template <class T>
void describe_single(RuleType<T>& type) {
    type.let_key();
    type.key("substance", "The attribute that holds the concentration");
    for (const RuleKey& key : substance_keys()) type.key(key.name, key.meaning);
}

// `essential` is the key that cannot be left out.
Substance read_substance(std::string attribute, const RuleSettings& settings, std::string_view essential) {
    const auto formula = [&](std::string_view key) {
        return key == essential ? settings.formula(key) : settings.formula(key, 0);
    };
    for (const char* key : {"diffusivity", "decay", "speed", "fixed"}) settings.check_range(key);
    const bool is_carried = settings.has("speed") || settings.has("towards");
    return {.attribute = std::move(attribute),
            .diffusivity = formula("diffusivity"),
            .decay = formula("decay"),
            .source = formula("source"),
            .fixed = formula("fixed"),
            .speed = is_carried ? settings.formula("speed") : formula("speed"),
            .towards = is_carried ? detail::read_direction(settings) : Towards::base,
            .dilute = !settings.has("dilute") || settings.number("dilute") != 0};
}

ReactionDiffusionSettings read_substances(const RuleSettings& settings) {
    ReactionDiffusionSettings result{.euler = settings.has("method") &&
                                              settings.choice("method", {"accurate", "euler"}) == 1};
    settings.for_each_section("substances", substance_keys(),
                              [&](const std::string& name, const RuleSettings& section) {
                                  result.substances.push_back(read_substance(name, section, ""));
                              });
    return result;
}

}  // namespace

void ReactionDiffusion::describe(RuleType<ReactionDiffusion>& type) {
    type.let_key();
    type.key("substances", "Attributes, each with the keys of a diffusion rule");
    type.key("method", "accurate or euler");
}

ReactionDiffusion::ReactionDiffusion(const RuleSettings& settings)
    : ReactionDiffusion(read_substances(settings)) {}

std::shared_ptr<const Rule> ReactionDiffusion::compile(RuleBuilder& builder) const {
    return detail::compile_spread(settings_, builder);
}

void Diffusion::describe(RuleType<Diffusion>& type) {
    describe_single(type);
}

Diffusion::Diffusion(const RuleSettings& settings)
    : Diffusion(read_substance(settings.attribute("substance"), settings, "diffusivity")) {}

void Transport::describe(RuleType<Transport>& type) {
    describe_single(type);
}

Transport::Transport(const RuleSettings& settings)
    : Transport(read_substance(settings.attribute("substance"), settings, "speed")) {}

}  // namespace meristem

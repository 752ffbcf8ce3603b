#include <meristem/framework/level_sweep.h>
#include <meristem/rules/sweep.h>

namespace meristem {
namespace {

template <class T>
void describe_sweep(RuleType<T>& type) {
    type.let_key();
    type.key("when", "Other limbs keep their values");
    type.key("set", "Attributes and their values");
}

SweepSettings read_sweep(const RuleSettings& settings) {
    return {settings.equations("set"), settings.formula("when", true)};
}

}  // namespace

std::shared_ptr<const Rule> Sweep::compile(RuleBuilder& builder) const {
    if (settings_.set.empty())
        throw InvalidInput("this does nothing; 'set' needs attributes and their values");
    const Formula when = builder.resolve(settings_.when);
    SweepStage stage{towards_, {}};
    for (const auto& [name, formula] : settings_.set) {
        const AttributeId attribute = builder.attribute(name);
        const Formula value = builder.resolve(formula);
        builder.check_can_take(attribute, value);
        stage.assignments.emplace_back(
            attribute,
            builder.own("if(when, value, kept)",
                        {{"when", when}, {"value", value}, {"kept", builder.value_of(attribute)}}));
    }
    return compile_sweeps(builder, {stage});
}

void Gather::describe(RuleType<Gather>& type) {
    describe_sweep(type);
}

Gather::Gather(const RuleSettings& settings) : Gather(read_sweep(settings)) {}

void Distribute::describe(RuleType<Distribute>& type) {
    describe_sweep(type);
}

Distribute::Distribute(const RuleSettings& settings) : Distribute(read_sweep(settings)) {}

}  // namespace meristem

#include <meristem/framework/rule_builder.h>
#include <meristem/rules/whole_plant.h>

namespace meristem {

std::shared_ptr<const Rule> WholePlant::compile(RuleBuilder& builder) const {
    if (settings_.set.empty())
        throw InvalidInput("this does nothing; 'set' needs variables and their values");
    builder.for_whole_plant();
    const Formula when = builder.resolve(settings_.when);
    std::vector<PlantVariableId> variables;
    std::vector<Formula> outputs;
    Formula acts = false;
    for (const auto& [name, value] : settings_.set) {
        variables.push_back(builder.plant_variable(name));
        const Formula kept = builder.own("plant." + name);
        outputs.push_back(builder.own("if(when, value, kept)",
                                      {{"when", when}, {"value", builder.resolve(value)}, {"kept", kept}}));
        acts = builder.own("earlier or changes",
                           {{"earlier", acts}, {"changes", builder.differs(outputs.back(), kept)}});
    }
    builder.acts_only_when(outputs.emplace_back(acts));
    return builder.finish([variables, formulas = builder.bind(outputs)](Batch& batch) {
        auto& values = batch.scratch<Columns>();
        batch.evaluate(formulas, batch.slots(), values);
        if (values[variables.size()].front() == 0) return;
        for (std::size_t i = 0; i < variables.size(); ++i) batch.set(variables[i], values[i].front());
        batch.fired();
    });
}

}  // namespace meristem

#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/plant_variables.h>
#include <meristem/framework/detail/engine/world_state.h>

namespace meristem::detail {

VariablesByName variables_of(const PlantState& plant) {
    VariablesByName values;
    const auto& declared = plant.kinds().plant_variables();
    declared.for_each_id([&](PlantVariableId id) { values[declared[id].name] = plant.variable(id); });
    return values;
}

void give_variables(PlantState& plant, const VariablesByName& values) {
    const auto& declared = plant.kinds().plant_variables();
    declared.for_each_id([&](PlantVariableId id) {
        const PlantVariable& variable = declared[id];
        if (const auto given = values.find(variable.name); given != values.end())
            return plant.set_variable(id, given->second);
        const Frame frame{&plant,
                          &plant.clock(),
                          combine_keys(plant.random_key(), key_of(" plant " + variable.name)),
                          {},
                          Tick{0}};
        plant.set_variable(id, variable.initial
                                   ? variable.initial->evaluate(frame, {std::span(&ground, 1)},
                                                                plant.world().workspace().registers)
                                   : 0);
    });
}

}  // namespace meristem::detail

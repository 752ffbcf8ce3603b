#pragma once

#include <meristem/framework/detail/engine/plant_state.h>

#include <map>
#include <string>

namespace meristem::detail {

/// Each of a plant's variables by its name, those that are kept for rules too.
using VariablesByName = std::map<std::string, double, std::less<>>;

[[nodiscard]] VariablesByName variables_of(const PlantState& plant);
/// Gives each the value that is listed for it, or else the one that it has at planting. Throws InvalidInput.
void give_variables(PlantState& plant, const VariablesByName& values = {});

}  // namespace meristem::detail

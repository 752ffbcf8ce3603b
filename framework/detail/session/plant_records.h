#pragma once

#include <meristem/framework/detail/session/records.h>

namespace meristem::detail {

/// All but its origin.
void save_plant(const PlantState& plant, PlantRecord& record);
/// Fills a new plant, and uses the record up. Throws InvalidInput.
void restore_plant(PlantState& plant, PlantRecord& record, const SpeciesMapping& mapping, bool wakes_all);

}  // namespace meristem::detail

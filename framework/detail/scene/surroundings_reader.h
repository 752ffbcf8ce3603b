#pragma once

#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/species_text.h>
#include <meristem/framework/detail/scene/weather_table.h>

namespace meristem::detail {

/// Adds the shapes, the conditions and the keys of systems. Throws InvalidInput.
void read_surroundings(const Sources& sources, const std::vector<SpeciesText>& species,
                       const ParameterLookup& parameters, const RunSpan& run, Surroundings& surroundings);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/species_text.h>
#include <meristem/framework/detail/schema/kind_table.h>

#include <vector>

namespace meristem::detail {

/// Adds a species' `limbs` to the table, and returns their ids. Throws InvalidInput.
std::vector<KindId> load_kinds(const std::vector<KindText>& texts, const Parameters& parameters,
                               KindTable& kinds);

}  // namespace meristem::detail

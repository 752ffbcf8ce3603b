#pragma once

#include <cstdint>

namespace meristem::detail {

class PlantState;

/// Covers the plant's position, structure, kinds, births and attributes. Poses follow from those.
/// Kinds and attributes count by name, so unused ones and the order of declaration do not matter.
[[nodiscard]] std::uint64_t state_hash(const PlantState& plant);

}  // namespace meristem::detail

#pragma once

#include <meristem/rules/detail/radiation/light_field.h>

namespace meristem::detail::radiation {

/// Throws InvalidInput, with a cell that would do, if the limbs of these changes would not fit in memory. It
/// judges by a sample of them, before any cell is made.
void check_memory(std::span<const ChunkChange> changes, const LightField& field, const WorldView& world);

}  // namespace meristem::detail::radiation

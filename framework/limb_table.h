#pragma once

#include <meristem/framework/world.h>

#include <iosfwd>

namespace meristem {

/// Writes CSV with a row for each limb, oldest first within each plant: plant, id, parent, kind, level,
/// order, age, length, radius, and x, y, z of the tip; then the other attributes of the kinds present, in
/// alphabetical order; then the user's own columns from a scene's files of plants. A root's parent, and an
/// attribute that a limb's kind lacks, are left empty. Numbers read back to the same doubles.
void write_limb_table(const World& world, std::ostream& out);

}  // namespace meristem

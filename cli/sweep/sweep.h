#pragma once

#include "../commands.h"

namespace meristem::cli {

/// Runs every combination, on all threads of all processes, and writes the table.
[[nodiscard]] Result sweep(const Arguments& arguments, const Registry& registry);

}  // namespace meristem::cli

#pragma once

#include "arguments.h"

#include <string>

namespace meristem::cli {

/// Carries out the command, and returns what belongs on standard output.
[[nodiscard]] std::string execute(const Arguments& arguments);

}  // namespace meristem::cli

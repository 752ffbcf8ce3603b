#pragma once

#include "arguments.h"

#include <string>

namespace meristem::cli {

struct Result {
    std::string text{};       ///< For standard output.
    bool is_complete = true;  ///< False if the user broke the run off.
};

[[nodiscard]] Result execute(Arguments arguments);

}  // namespace meristem::cli

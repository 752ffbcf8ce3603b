#pragma once

#include <string>

namespace meristem::cli {

/// Writes NAME.yaml, and returns what to do next. Throws InvalidInput if it exists, or cannot be written.
[[nodiscard]] std::string write_new_scene(const std::string& name, bool as_json);

}  // namespace meristem::cli

#pragma once

#include <meristem/framework/detail/scene/node.h>

#include <string>

namespace meristem::detail {

/// Reads the one document in decoded text. Throws InvalidInput.
[[nodiscard]] NodePtr parse_yaml(const std::string& text, const std::string& file);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/base/node.h>

#include <string>

namespace meristem::detail {

/// Reads the one document in decoded text. Throws InvalidInput. In a snapshot's text, which cannot be edited,
/// an unclosed quote is never more than a warning.
[[nodiscard]] NodePtr parse_yaml(const std::string& text, const std::string& file,
                                 bool is_in_snapshot = false);

}  // namespace meristem::detail

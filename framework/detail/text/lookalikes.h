#pragma once

#include <string>
#include <string_view>

namespace meristem::detail {

/// If the text holds what a word processor or a web page puts in place of a plain character: what that
/// is and what to write, from the semicolon on. Otherwise empty.
[[nodiscard]] std::string lookalike_hint(std::string_view text);

}  // namespace meristem::detail

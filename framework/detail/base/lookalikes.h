#pragma once

#include <string>
#include <string_view>

namespace meristem::detail {

/// Of however many bytes; empty for an empty text.
[[nodiscard]] std::string_view first_character_of(std::string_view text);

/// If the text holds what a word processor or a web page puts in place of a plain character: what that
/// is and what to write, from the semicolon on. Otherwise empty.
[[nodiscard]] std::string lookalike_hint(std::string_view text);

/// Throws InvalidInput if the text starts with the ``` that surrounds an example in Markdown.
void refuse_code_fence(std::string_view text, const std::string& file);

}  // namespace meristem::detail

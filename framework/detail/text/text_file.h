#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace meristem::detail {

/// The file's text, decoded as by `decode_text`. Throws InvalidInput if it is unreadable or too large.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path);

/// UTF-8 with plain newlines, from UTF-8, or UTF-16 with a byte-order mark. Throws InvalidInput, naming
/// `file` and the line, for anything else.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& file);

}  // namespace meristem::detail

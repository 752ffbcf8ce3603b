#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace meristem::detail {

inline constexpr std::size_t largest_text_mib = 16;

/// Throws InvalidInput if the file is unreadable or too large.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& path, std::size_t largest_mib);

/// UTF-8 with plain newlines, from UTF-8, UTF-16, UTF-32 or Windows-1252. Throws InvalidInput, naming `file`
/// and the line, for what is no text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& file);

/// Whether it is read as Windows-1252, which is a guess: nothing in a file says which code page it has.
[[nodiscard]] bool is_in_code_page(std::string_view bytes);

}  // namespace meristem::detail

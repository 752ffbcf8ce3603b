#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace meristem::detail {

inline constexpr std::size_t largest_text_mib = 16;

/// Throws InvalidInput if the file is unreadable or too large.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& path, std::size_t largest_mib);

/// UTF-8 with plain newlines, from UTF-8, or UTF-16 with a byte-order mark. Throws InvalidInput, naming
/// `file` and the line, for anything else.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& file);

}  // namespace meristem::detail

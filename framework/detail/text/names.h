#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

/// "unknown kind 'stme'; did you mean 'stem'?", with the nearest of the valid names.
[[nodiscard]] std::string unknown_name(std::string_view what, std::string_view name,
                                       const std::vector<std::string>& valid);

/// The part of that message from the semicolon on; empty if there are no valid names.
[[nodiscard]] std::string suggestion(std::string_view name, const std::vector<std::string>& valid);

/// Whether one name could be a slip for the other.
[[nodiscard]] bool is_near(std::string_view a, std::string_view b);

/// Whether expressions can spell the name: letters, digits and underscores, and no leading digit.
[[nodiscard]] bool is_identifier(std::string_view name);
[[nodiscard]] bool is_identifier_character(char character);

}  // namespace meristem::detail

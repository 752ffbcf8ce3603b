#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

/// "unknown kind 'stme'; did you mean 'stem'?", or what was expected if no valid name is near.
[[nodiscard]] std::string unknown_name(std::string_view what, std::string_view name,
                                       const std::vector<std::string>& valid);

/// The part of that message from the semicolon on; empty if there are no valid names.
[[nodiscard]] std::string suggestion(std::string_view name, const std::vector<std::string>& valid);

/// Whether one name could be a slip for the other: letter case aside, about one letter in four differs.
[[nodiscard]] bool is_near(std::string_view a, std::string_view b);
/// The nearest of the valid names, if it is near.
[[nodiscard]] std::optional<std::string> near_name(std::string_view name,
                                                   const std::vector<std::string>& valid);

/// Where the name stands among these; failing that, where it stands in another letter case.
[[nodiscard]] std::vector<std::size_t> places_of_name(std::string_view name,
                                                      const std::vector<std::string>& names);

/// Whether expressions can spell the name: letters, digits and underscores, and no leading digit.
[[nodiscard]] bool is_identifier(std::string_view name);
[[nodiscard]] bool is_identifier_character(char character);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/scene/sections.h>

namespace meristem::detail {

/// Fails unless the node is a map of these keys only. `owner` says whose they are: "a rule".
void allow_keys(const Node& node, std::string_view owner, const std::vector<std::string>& keys);
/// Fails unless the node is a map of that section's keys, and any `others`.
void check_keys(const Node& node, Syntax section, std::vector<std::string> others = {});
/// Fails unless the value is one of that key's choices.
[[nodiscard]] std::size_t place_among_choices(const Node& value, Syntax section, std::string_view key);

}  // namespace meristem::detail

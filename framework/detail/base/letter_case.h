#pragma once

#include <string>
#include <string_view>

namespace meristem::detail {

/// The characters of UTF-8 text in lower case, in any alphabet and whatever the program's locale. An accent
/// that follows its letter is joined to it.
[[nodiscard]] std::u32string in_lower_case(std::string_view text);

[[nodiscard]] bool same_but_for_case(std::string_view a, std::string_view b);

}  // namespace meristem::detail

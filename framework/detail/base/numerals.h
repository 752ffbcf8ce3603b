#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace meristem::detail {

[[nodiscard]] constexpr bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

/// Nothing unless all of the text is one number.
[[nodiscard]] inline std::optional<double> plain_number(std::string_view text) {
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

}  // namespace meristem::detail

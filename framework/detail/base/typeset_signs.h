#pragma once

#include <optional>
#include <string_view>

// What books, web pages and word processors print in place of the ASCII signs of numbers and L-systems.
namespace meristem::detail {

/// How many bytes at the text's start can be part of a name. Any character beyond ASCII can, but for signs.
[[nodiscard]] std::size_t name_length(std::string_view text);

/// What one character stands for wherever it is: "-" for a typeset minus, and "" for an invisible one.
[[nodiscard]] std::optional<std::string_view> plain_sign(std::string_view character);

/// The same where an L-system's module is expected. That adds `∧` and the primes, which mean other things in
/// expressions. Any other name is returned as it is.
[[nodiscard]] std::string_view plain_module(std::string_view name);

}  // namespace meristem::detail

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

/// A fault at a byte offset within an expression.
class ExpressionError final : public std::runtime_error {
public:
    ExpressionError(std::size_t at, const std::string& cause) : std::runtime_error(cause), offset(at) {}
    std::size_t offset;
};

struct Token {
    enum class Type { number, date, name, hex_colour, symbol, end };

    Type type = Type::end;
    std::string_view text;  ///< A name includes its dots: `parent.length`.
    std::size_t offset = 0;
    double number = 0.0;
};

/// The value of text such as 16, 0x10 or 0o20, which are YAML's ways to write a whole number.
[[nodiscard]] std::optional<std::uint64_t> whole_literal(std::string_view text);

/// Ends with a Type::end token. Without `has_dates`, 2024-04-01 is a subtraction. Throws ExpressionError.
[[nodiscard]] std::vector<Token> tokenize(std::string_view text, bool has_dates = false);

}  // namespace meristem::detail

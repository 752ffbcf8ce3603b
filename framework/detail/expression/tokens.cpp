#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/numerals.h>
#include <meristem/framework/detail/expression/tokens.h>

#include <fmt/format.h>

#include <array>
#include <charconv>

namespace meristem::detail {
namespace {

std::string_view word_at(std::string_view text, std::size_t offset) {
    std::size_t end = offset + 1;
    while (end < text.size() && (is_identifier_character(text[end]) || text[end] == '.')) ++end;
    return text.substr(offset, end - offset);
}

Token number_at(std::string_view text, std::size_t offset) {
    const std::string_view word = word_at(text, offset);
    if (const auto whole = whole_literal(word))
        return {Token::Type::number, word, offset, static_cast<double>(*whole)};
    if (same_but_for_case(word, ".inf") || same_but_for_case(word, ".nan"))
        throw ExpressionError(offset, fmt::format("'{}' is not a finite number", word));
    if (is_date(word))
        throw ExpressionError(offset,
                              fmt::format("'{}' looks like a date; write dates in the form 2024-04-01, and "
                                          "give the scene a 'calendar' if it has none",
                                          word));
    double value = 0.0;
    const auto [end, error] = std::from_chars(text.data() + offset, text.data() + text.size(), value);
    const auto stop = static_cast<std::size_t>(end - text.data());
    if (error == std::errc::result_out_of_range) {
        throw ExpressionError(
            offset, fmt::format("the number {} is out of range", text.substr(offset, stop - offset)));
    }
    if (error != std::errc() ||
        (stop < text.size() && (is_identifier_character(text[stop]) || text[stop] == '.'))) {
        throw ExpressionError(offset, fmt::format("'{}' is not a number{}", word, lookalike_hint(word)));
    }
    return {Token::Type::number, text.substr(offset, stop - offset), offset, value};
}

// A date in another form would be worked out as a subtraction or a division, so it is refused.
std::size_t length_of_date_at(std::string_view text, std::size_t offset) {
    if (const std::size_t length = length_of_iso_date(text.substr(offset)); length > 0) return length;
    const std::string_view word =
        text.substr(offset, text.find_first_not_of("0123456789-/", offset) - offset);
    const auto completes = [](const std::string& date) {
        return length_of_iso_date(date) == date.size() && is_date(date);
    };
    if (completes(fmt::format("2000-{}", word)) || completes(fmt::format("{}-01", word)))
        throw ExpressionError(
            offset,
            fmt::format(
                "'{}' looks like part of a date; write all of it, as in 2024-04-01, or for a day of every "
                "year 'month == 4 and day_of_month == 1'; put spaces around the sign if it is none",
                word));
    if (!is_date(word)) return 0;
    throw ExpressionError(offset,
                          fmt::format("'{}' looks like a date; write dates in the form 2024-04-01, or "
                                      "put spaces around the signs if it is none",
                                      word));
}

Token symbol_at(std::string_view text, std::size_t offset) {
    struct Spelling {
        std::string_view written;
        std::string_view meant;  ///< Empty if it is right as it stands.
    };
    // Longer spellings first.
    static constexpr std::array<Spelling, 14> spellings{{{"<=", ""},
                                                         {">=", ""},
                                                         {"==", ""},
                                                         {"!=", ""},
                                                         {"&&", "and"},
                                                         {"||", "or"},
                                                         {"**", "^"},
                                                         {"=>", ">="},
                                                         {"=<", "<="},
                                                         {"=", "=="},
                                                         {"!", "not"},
                                                         {"&", "and"},
                                                         {"|", "or"},
                                                         {"?", "if(condition, a, b)"}}};
    if (std::string_view("+-*/").find(text[offset]) != std::string_view::npos &&
        text.substr(offset + 1).starts_with('='))
        throw ExpressionError(
            offset, fmt::format("there is no '{0}='; give the whole new value, as in 'length: length {0} 2'",
                                text[offset]));
    for (const auto& [written, meant] : spellings) {
        if (!text.substr(offset).starts_with(written)) continue;
        if (meant.empty()) return {Token::Type::symbol, written, offset};
        throw ExpressionError(offset, fmt::format("write '{}' instead of '{}'", meant, written));
    }
    if (std::string_view("+-*/%^<>(),").find(text[offset]) == std::string_view::npos) {
        throw ExpressionError(offset,
                              fmt::format("unexpected character '{}' in an expression", text[offset]));
    }
    return {Token::Type::symbol, text.substr(offset, 1), offset};
}

}  // namespace

std::optional<std::uint64_t> whole_literal(std::string_view text) {
    int base = 10;
    if (text.starts_with("0x")) base = 16;
    if (text.starts_with("0o")) base = 8;
    if (base != 10 || text.starts_with('+')) text.remove_prefix(base != 10 ? 2 : 1);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

std::vector<Token> tokenize(std::string_view text, bool has_dates) {
    std::vector<Token> tokens;
    for (std::size_t offset = 0; offset < text.size();) {
        const char first = text[offset];
        // Quotes around a colour keep YAML from reading its # as a comment.
        const bool quotes_colour = (first == '"' || first == '\'') &&
                                   (text.substr(offset + 1).starts_with('#') ||
                                    (!tokens.empty() && tokens.back().type == Token::Type::hex_colour));
        if (quotes_colour || first == ' ' || first == '\t' || first == '\n') {
            ++offset;
            continue;
        }
        if (const std::size_t length = has_dates ? length_of_date_at(text, offset) : 0; length > 0) {
            tokens.push_back({Token::Type::date, text.substr(offset, length), offset});
        } else if (is_digit(first) || first == '.') {
            tokens.push_back(number_at(text, offset));
        } else if (first == '#' || is_identifier_character(first)) {
            tokens.push_back(
                {first == '#' ? Token::Type::hex_colour : Token::Type::name, word_at(text, offset), offset});
        } else {
            tokens.push_back(symbol_at(text, offset));
        }
        offset += tokens.back().text.size();
    }
    tokens.push_back({Token::Type::end, "", text.size()});
    return tokens;
}

}  // namespace meristem::detail

#pragma once

#include <optional>
#include <string_view>

// yaml-cpp lets a quoted text run over any lines, and even to the end of the file. These find one that does.
namespace meristem::detail {

/// A quotation mark that is not closed on its own line.
struct OpenQuote {
    std::size_t offset = 0;
    bool is_ever_closed = false;
    /// How many lines further down it first takes in what is indented as the next key or item; else 0.
    int swallowed_line = 0;
};

/// For the value that starts at this offset. Nothing if it is not quoted, or ends on its line.
[[nodiscard]] std::optional<OpenQuote> open_quote_at(std::string_view yaml, std::size_t offset);

/// For text that could not be parsed: the first quote between the offsets that is never closed, or swallows a
/// line.
[[nodiscard]] std::optional<OpenQuote> find_runaway_quote(std::string_view yaml, std::size_t from,
                                                          std::size_t to);

}  // namespace meristem::detail

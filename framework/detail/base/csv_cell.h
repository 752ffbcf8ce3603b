#pragma once

#include <string>

namespace meristem::detail {

/// The text as one cell of CSV, which a spreadsheet will not take for a formula.
[[nodiscard]] inline std::string text_cell(std::string text) {
    if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
    if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char character : text) quoted.append(character == '"' ? 2 : 1, character);
    return quoted + '"';
}

}  // namespace meristem::detail

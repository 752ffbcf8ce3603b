#pragma once

#include <charconv>
#include <set>
#include <string>
#include <vector>

namespace meristem::detail {

/// The text as one cell of CSV, which a spreadsheet will not take for a formula.
[[nodiscard]] inline std::string text_cell(std::string text) {
    if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
    if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char character : text) quoted.append(character == '"' ? 2 : 1, character);
    return quoted + '"';
}

/// The same, but a number stays one.
[[nodiscard]] inline std::string value_cell(const std::string& text) {
    double value = 0;
    const bool is_number =
        std::from_chars(text.data(), text.data() + text.size(), value).ptr == text.data() + text.size();
    return is_number ? text : text_cell(text);
}

/// A line of CSV with these names. One that an earlier column has gains an underscore.
[[nodiscard]] inline std::string header_line(std::vector<std::string> names) {
    std::set<std::string> taken;
    std::string line;
    for (std::string& name : names) {
        while (!taken.insert(name).second) name += '_';
        line += text_cell(name) + (&name == &names.back() ? '\n' : ',');
    }
    return line;
}

}  // namespace meristem::detail

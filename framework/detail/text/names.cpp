#include <meristem/framework/detail/text/lookalikes.h>
#include <meristem/framework/detail/text/names.h>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace meristem::detail {
namespace {

constexpr std::size_t longest_compared = 64;
constexpr std::size_t most_listed = 16;

// Edits needed, where swapping two neighbours is one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    a = a.substr(0, longest_compared);
    b = b.substr(0, longest_compared);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        const std::vector<std::size_t> two_above = std::exchange(above, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

bool is_near(std::string_view a, std::string_view b) {
    return 2 * edit_distance(a, b) <= std::min(std::max(a.size(), b.size()), longest_compared);
}

std::string suggestion(std::string_view name, const std::vector<std::string>& valid) {
    if (std::string hint = lookalike_hint(name); !hint.empty()) return hint;
    if (valid.empty()) return "";
    const std::string& nearest = *std::ranges::min_element(
        valid, {}, [name](const std::string& candidate) { return edit_distance(name, candidate); });
    if (is_near(name, nearest)) {
        return fmt::format("; did you mean '{}'?", nearest);
    }
    if (valid.size() > most_listed) return fmt::format("; the nearest valid name is '{}'", nearest);
    return fmt::format("; expected one of: {}", fmt::join(valid, ", "));
}

std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& valid) {
    return fmt::format("unknown {} '{}'{}", what, name, suggestion(name, valid));
}

bool is_identifier_character(char character) {
    const bool beyond_ascii = static_cast<unsigned char>(character) >= 0x80;
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           (character >= '0' && character <= '9') || character == '_' || beyond_ascii;
}

bool is_identifier(std::string_view name) {
    return !name.empty() && (name[0] < '0' || name[0] > '9') &&
           std::ranges::all_of(name, is_identifier_character);
}

}  // namespace meristem::detail

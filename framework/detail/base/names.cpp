#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/names.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace meristem::detail {
namespace {

constexpr std::size_t longest_compared = 64;
constexpr std::size_t most_listed = 24;
constexpr std::size_t most_slips = 3;

// Letter case, and the mark between words, make no difference.
std::u32string comparable(std::string_view name) {
    std::u32string letters = in_lower_case(name.substr(0, longest_compared));
    std::ranges::replace_if(
        letters, [](char32_t letter) { return letter == '_' || letter == ' '; }, U'-');
    return letters;
}

// Edits needed, where swapping two neighbours is one.
std::size_t edit_distance(std::u32string_view a, std::u32string_view b) {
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
    const std::u32string first = comparable(a);
    const std::u32string second = comparable(b);
    const std::size_t slips = edit_distance(first, second);
    const std::size_t longer = std::max(first.size(), second.size());
    // Any two short names are a letter or two apart, so there the wrong letter must not be a new one.
    if (longer <= 2)
        return slips <= 1 && !first.empty() && !second.empty() &&
               (first.find_first_not_of(second) == std::u32string::npos ||
                second.find_first_not_of(first) == std::u32string::npos);
    return slips <= std::min((longer + 1) / 4, most_slips);
}

std::optional<std::string> near_name(std::string_view name, const std::vector<std::string>& valid) {
    std::vector<std::string> near;
    std::ranges::copy_if(valid, std::back_inserter(near),
                         [&](const std::string& other) { return is_near(name, other); });
    if (near.empty()) return std::nullopt;
    return *std::ranges::min_element(near, {}, [&](const std::string& other) {
        return edit_distance(comparable(name), comparable(other));
    });
}

std::vector<std::size_t> places_of_name(std::string_view name, const std::vector<std::string>& names) {
    const bool has_exact = std::ranges::count(names, name) > 0;
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (has_exact ? names[i] == name : same_but_for_case(names[i], name)) places.push_back(i);
    }
    return places;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& valid) {
    if (std::string hint = lookalike_hint(name); !hint.empty()) return hint;
    if (const auto meant = near_name(name, valid)) return fmt::format("; did you mean '{}'?", *meant);
    std::set<std::string_view> seen;
    std::vector<std::string_view> listed;
    for (const std::string& other : valid) {
        if (seen.insert(other).second && listed.size() < most_listed) listed.emplace_back(other);
    }
    if (listed.empty()) return "";
    const std::size_t unlisted = seen.size() - listed.size();
    return fmt::format("; expected one of: {}{}", fmt::join(listed, ", "),
                       unlisted > 0 ? fmt::format(", and {} more", unlisted) : "");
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

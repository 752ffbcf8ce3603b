#include <meristem/framework/detail/base/dates.h>

#include <array>
#include <charconv>
#include <chrono>
#include <optional>

namespace meristem::detail {
namespace {

bool is_in_calendar(unsigned year, unsigned month, unsigned day) {
    return month <= 12 && day <= 31 &&
           (std::chrono::year(static_cast<int>(year)) / std::chrono::month(month) / std::chrono::day(day))
               .ok();
}

// Three whole numbers, with the same mark between them.
std::optional<std::array<unsigned, 3>> parts_of_date(std::string_view text) {
    const std::size_t first_mark = text.find_first_of("-/.");
    if (first_mark == std::string_view::npos) return std::nullopt;
    const char mark = text[first_mark];
    std::array<unsigned, 3> parts{};
    const char* next = text.data();
    const char* const end = text.data() + text.size();
    for (unsigned& part : parts) {
        if (next != text.data() && (next == end || *next++ != mark)) return std::nullopt;
        const auto [stop, error] = std::from_chars(next, end, part);
        if (error != std::errc()) return std::nullopt;
        next = stop;
    }
    return next == end ? std::optional(parts) : std::nullopt;
}

}  // namespace

bool has_form_of_date(std::string_view text) {
    return parts_of_date(text).has_value();
}

bool is_date(std::string_view text) {
    constexpr std::size_t iso_size = 10;
    const auto parts = parts_of_date(text);
    if (!parts || text.size() > iso_size) return false;
    const auto [first, second, third] = *parts;
    const auto is_recent = [](unsigned year) { return year >= 1900 && year < 2100; };
    const bool is_iso = text.size() == iso_size && text[4] == '-' && text[7] == '-';
    if (is_iso || is_recent(first)) return is_in_calendar(first, second, third);
    return is_recent(third) && (is_in_calendar(third, second, first) || is_in_calendar(third, first, second));
}

}  // namespace meristem::detail

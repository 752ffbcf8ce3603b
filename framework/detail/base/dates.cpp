#include <meristem/framework/detail/base/dates.h>

#include <array>
#include <charconv>
#include <chrono>

namespace meristem::detail {
namespace {

bool is_in_calendar(unsigned year, unsigned month, unsigned day) {
    return month <= 12 && day <= 31 &&
           (std::chrono::year(static_cast<int>(year)) / std::chrono::month(month) / std::chrono::day(day))
               .ok();
}

}  // namespace

bool is_date(std::string_view text) {
    constexpr std::size_t iso_size = 10;
    const std::size_t first_mark = text.find_first_of("-/.");
    if (text.size() > iso_size || first_mark == std::string_view::npos) return false;
    const char mark = text[first_mark];
    std::array<unsigned, 3> parts{};
    const char* next = text.data();
    const char* const end = text.data() + text.size();
    for (unsigned& part : parts) {
        if (next != text.data() && (next == end || *next++ != mark)) return false;
        const auto [stop, error] = std::from_chars(next, end, part);
        if (error != std::errc()) return false;
        next = stop;
    }
    if (next != end) return false;

    const auto [first, second, third] = parts;
    const auto is_recent = [](unsigned year) { return year >= 1900 && year < 2100; };
    const bool is_iso = text.size() == iso_size && first_mark == 4 && text[7] == '-';
    if (is_iso || is_recent(first)) return is_in_calendar(first, second, third);
    return is_recent(third) && (is_in_calendar(third, second, first) || is_in_calendar(third, first, second));
}

}  // namespace meristem::detail

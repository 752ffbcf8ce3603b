#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/numerals.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <optional>
#include <string>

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

// In the pattern, 0 stands for any digit.
bool starts_as(std::string_view text, std::string_view pattern) {
    return text.size() >= pattern.size() &&
           std::ranges::equal(text.substr(0, pattern.size()), pattern, [](char found, char wanted) {
               return wanted == '0' ? is_digit(found) : found == wanted;
           });
}

// Of at most so many digits, which it takes off the text.
std::optional<unsigned> take_number(std::string_view& text, std::size_t most_digits) {
    unsigned value = 0;
    const auto [stop, error] =
        std::from_chars(text.data(), text.data() + std::min(text.size(), most_digits), value);
    if (error != std::errc()) return std::nullopt;
    text.remove_prefix(static_cast<std::size_t>(stop - text.data()));
    return value;
}

bool take_word(std::string_view& text, std::string_view word) {
    if (!same_but_for_case(text.substr(0, word.size()), word)) return false;
    text.remove_prefix(word.size());
    return true;
}

// As in +02:00, -0700 and Z.
std::optional<std::chrono::seconds> take_offset(std::string_view& text) {
    if (take_word(text, "Z") || take_word(text, "UTC")) return std::chrono::seconds(0);
    if (!starts_as(text, "+00") && !starts_as(text, "-00")) return std::nullopt;
    const int sign = text.front() == '-' ? -1 : 1;
    text.remove_prefix(1);
    const std::chrono::hours hours(take_number(text, 2).value_or(0));
    take_word(text, ":");
    return sign * (hours + std::chrono::minutes(take_number(text, 2).value_or(0)));
}

bool read_time_of_day(std::string_view text, WrittenDate& date) {
    constexpr unsigned none = 99;
    unsigned hours = take_number(text, 2).value_or(none);
    const unsigned minutes = take_word(text, ":") ? take_number(text, 2).value_or(none) : none;
    const unsigned seconds = take_word(text, ":") ? take_number(text, 2).value_or(none) : 0;
    if (minutes > 59 || seconds > 59) return false;
    if (take_word(text, ".") && !take_number(text, 9)) return false;
    take_word(text, " ");
    if (const bool is_afternoon = take_word(text, "PM"); is_afternoon || take_word(text, "AM")) {
        if (hours > 12) return false;
        hours = hours % 12 + (is_afternoon ? 12 : 0);
    }
    date.time_of_day = std::chrono::seconds(hours * 3600 + minutes * 60 + seconds);
    date.offset = take_offset(text);
    return text.empty() && date.time_of_day <= std::chrono::days(1);
}

// Puts 4 in place of Apr, as in 01-Apr-2024.
bool number_the_month(std::string& date) {
    constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                      "may",       "june",     "july",     "august",
                                                      "september", "october",  "november", "december"};
    const std::size_t start = date.find_first_of("-/.") + 1;
    const std::string name = date.substr(start, date.find_first_of("-/.", start) - start);
    for (std::size_t month = 0; month < months.size() && start > 0 && name.size() >= 3; ++month) {
        if (!same_but_for_case(name, months[month].substr(0, name.size()))) continue;
        date.replace(start, name.size(), std::to_string(month + 1));
        return true;
    }
    return false;
}

}  // namespace

std::optional<std::chrono::sys_seconds> WrittenDate::moment(DayOrder reading) const {
    auto [year, month, day] = parts;
    if (reading != DayOrder::year_first) std::swap(year, day);
    if (reading == DayOrder::month_first) std::swap(month, day);
    // As POSIX reads two digits.
    if (has_short_year) year += year < 69 ? 2000 : 1900;
    if (year > 9999 || !is_in_calendar(year, month, day)) return std::nullopt;
    const std::chrono::sys_days date =
        std::chrono::year(static_cast<int>(year)) / std::chrono::month(month) / std::chrono::day(day);
    return date + time_of_day;
}

std::optional<WrittenDate> read_written_date(std::string_view text) {
    std::size_t end = text.find(' ');
    if (starts_as(text, "0000-00-00T")) end = text.find('T');
    // As in 1 April 2024.
    const bool has_spaces = starts_as(text, "0 ") || starts_as(text, "00 ");
    for (int word = 0; word < 2 && has_spaces && end != std::string_view::npos; ++word)
        end = text.find(' ', end + 1);
    std::string day(text.substr(0, end));
    std::ranges::replace(day, ' ', '-');
    const bool names_month = number_the_month(day);
    const auto parts = parts_of_date(day);
    if (!parts || (has_spaces && !names_month)) return std::nullopt;
    WrittenDate date{*parts};
    const bool starts_with_year = day.find_first_of("-/.") == 4;
    if (starts_with_year || names_month)
        date.order = starts_with_year ? DayOrder::year_first : DayOrder::day_first;
    date.has_short_year = !starts_with_year && day.size() - day.find_last_of("-/.") <= 3;
    if (end == std::string_view::npos) return date;
    const std::size_t time = std::min(text.find_first_not_of(' ', end + 1), text.size());
    return read_time_of_day(text.substr(time), date) ? std::optional(date) : std::nullopt;
}

std::optional<WrittenDate> read_packed_date(std::string_view text) {
    if (text.size() < 8 || text.size() > 14 || text.size() % 2 == 1 || !std::ranges::all_of(text, is_digit))
        return std::nullopt;
    const auto next = [&text](std::size_t digits) { return take_number(text, digits).value_or(0); };
    WrittenDate date{{next(4), next(2), next(2)}, DayOrder::year_first};
    for (const unsigned unit : {3600U, 60U, 1U}) date.time_of_day += std::chrono::seconds(next(2) * unit);
    const bool is_recent = date.parts[0] >= 1600 && date.parts[0] < 2400;
    return is_recent && date.time_of_day <= std::chrono::days(1) ? std::optional(date) : std::nullopt;
}

std::size_t length_of_iso_date(std::string_view text) {
    for (const std::string_view form : {"0000-00-00T00:00:00", "0000-00-00 00:00:00", "0000-00-00T00:00",
                                        "0000-00-00 00:00", "0000-00-00"}) {
        if (starts_as(text, form) && (text.size() == form.size() || !is_digit(text[form.size()])))
            return form.size();
    }
    return 0;
}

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

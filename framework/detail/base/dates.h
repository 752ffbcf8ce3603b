#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string_view>

namespace meristem::detail {

/// Whether it is three whole numbers with one of - / . between them, such as 12/25/24.
[[nodiscard]] bool has_form_of_date(std::string_view text);
/// Whether the whole text is a day of the calendar: 2024-04-01, or for recent years also 2024/4/1, 1.4.2024,
/// 4/1/2024 and the like.
[[nodiscard]] bool is_date(std::string_view text);

enum class DayOrder { year_first, day_first, month_first };

/// A date as a table or a scene writes it, with or without a time of day.
struct WrittenDate {
    std::array<unsigned, 3> parts{};  ///< In the order written.
    /// Nothing if the text does not tell, as in 1/4/2024.
    std::optional<DayOrder> order{};
    bool has_short_year = false;
    std::chrono::seconds time_of_day{};
    std::optional<std::chrono::seconds> offset{};  ///< From UTC.

    /// Without the offset. Nothing if, in that order, there is no such day.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> moment(DayOrder reading) const;
};

/// Takes 2024-04-01, 1/4/2024, 1.4.24, 01-Apr-2024 and the like, each with any time after a space or a T.
[[nodiscard]] std::optional<WrittenDate> read_written_date(std::string_view text);
/// Takes 20240401, and the same with two more digits for each of hours, minutes and seconds.
[[nodiscard]] std::optional<WrittenDate> read_packed_date(std::string_view text);
/// Of the date in the form 2024-04-01, and any time after it, with which the text starts; 0 if it does not.
[[nodiscard]] std::size_t length_of_iso_date(std::string_view text);

}  // namespace meristem::detail

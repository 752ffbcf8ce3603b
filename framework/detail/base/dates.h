#pragma once

#include <string_view>

namespace meristem::detail {

/// Whether it is three whole numbers with one of - / . between them, such as 12/25/24.
[[nodiscard]] bool has_form_of_date(std::string_view text);
/// Whether the whole text is a day of the calendar: 2024-04-01, or for recent years also 2024/4/1, 1.4.2024,
/// 4/1/2024 and the like.
[[nodiscard]] bool is_date(std::string_view text);

}  // namespace meristem::detail

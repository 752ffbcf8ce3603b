#pragma once

#include <meristem/framework/calendar.h>
#include <meristem/framework/detail/expression/curve.h>

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace meristem::detail {

inline constexpr std::array<std::string_view, 9> calendar_names{
    "year",       "month",         "day_of_month", "day_of_year", "hour",
    "day_length", "sun_elevation", "sun_azimuth",  "clear_day"};

using CurvesByName = std::map<std::string, std::shared_ptr<const Curve>, std::less<>>;

/// What those names stand for, as functions of time. Without a site, there is no day length.
[[nodiscard]] CurvesByName calendar_curves(const Calendar& calendar, const std::optional<Site>& site);

}  // namespace meristem::detail

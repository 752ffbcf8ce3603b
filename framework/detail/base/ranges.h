#pragma once

#include <meristem/framework/errors.h>

#include <fmt/format.h>

#include <cmath>
#include <cstdint>

namespace meristem::detail {

/// Throws InvalidInput, without a place, unless the value is from 0 to 1. `complaint` may have a {} for it.
inline void check_share(double value, fmt::format_string<double&> complaint) {
    if (!(value >= 0 && value <= 1)) throw InvalidInput(fmt::format(complaint, value));
}

inline void check_kept_share(double at) {
    check_share(at, "a limb can be cut at 0 to 1 of its length, not at {}");
}

/// Throws InvalidInput, without a place, unless the value is whole and in range.
inline std::int64_t whole_number(double value, std::string_view what, double least, double most) {
    // 0.3 / 0.1 should count as 3.
    const double nearest = std::round(value);
    if (!(std::abs(value - nearest) <= 1e-9) || nearest < least || nearest > most) {
        throw InvalidInput(
            fmt::format("{} must be a whole number from {} to {}, but is {}", what, least, most, value));
    }
    return static_cast<std::int64_t>(nearest);
}

}  // namespace meristem::detail

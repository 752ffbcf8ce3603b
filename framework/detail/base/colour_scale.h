#pragma once

#include <meristem/framework/colour.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace meristem::detail {

/// From dark blue at 0, through green, to yellow at 1, with lightness that rises steadily.
inline constexpr std::array<Colour, 5> colour_scale{
    {{0.27, 0.05, 0.40}, {0.23, 0.34, 0.62}, {0.13, 0.60, 0.58}, {0.42, 0.80, 0.34}, {0.99, 0.90, 0.15}}};

/// For a share from 0 to 1.
[[nodiscard]] inline Colour on_colour_scale(double share) {
    const double place = std::fmin(std::fmax(share, 0), 1) * (colour_scale.size() - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(place), colour_scale.size() - 2);
    return mix(colour_scale[stop], colour_scale[stop + 1], place - static_cast<double>(stop));
}

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/geometry.h>

namespace meristem::detail {

/// Rotation::operator*, for loops that cannot spare a call. It is not in the installed header, where a
/// program's compiler flags could change its rounding. The grouping is part of every result.
[[nodiscard, gnu::always_inline]] inline Rotation product_of(const Rotation& a, const Rotation& b) {
    return {
        (a.w * b.x + a.y * b.z) - (a.z * b.y - a.x * b.w), (a.w * b.y + a.y * b.w) + (a.z * b.x - a.x * b.z),
        (a.w * b.z - a.y * b.x) + (a.z * b.w + a.x * b.y), (a.w * b.w - a.y * b.y) - (a.z * b.z + a.x * b.x)};
}

}  // namespace meristem::detail

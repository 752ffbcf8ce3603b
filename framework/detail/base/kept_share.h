#pragma once

#include <meristem/framework/errors.h>

#include <fmt/format.h>

namespace meristem::detail {

/// Throws InvalidInput unless a cut can leave that share of a limb.
inline void check_kept_share(double at) {
    if (!(at >= 0 && at <= 1))
        throw InvalidInput(fmt::format("a limb can be cut at 0 to 1 of its length, not at {}", at));
}

}  // namespace meristem::detail

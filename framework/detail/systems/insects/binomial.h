#pragma once

#include <meristem/framework/detail/base/random.h>

namespace meristem::detail {

/// How many of `count` meet a fate that each has that chance of. Counts are whole, and may be beyond any
/// integer. The standard library's distribution differs from one library to the next, and so cannot give one
/// result.
[[nodiscard]] double binomial(double count, double chance, const Draw& draw);

}  // namespace meristem::detail

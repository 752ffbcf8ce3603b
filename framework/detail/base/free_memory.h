#pragma once

#include <cstddef>

namespace meristem::detail {

/// Bytes that this process can still take, by the tightest of its address-space limit, its control group's
/// limit and the machine's memory. The largest number where the system does not say.
[[nodiscard]] std::size_t free_memory();

}  // namespace meristem::detail

#pragma once

#include <meristem/rules/productions/detail/vocabulary.h>

namespace meristem::detail::productions {

/// The global that `srand` sets.
inline constexpr const char* seed_name = "(seed)";

/// Statements in braces. Both throw InvalidInput.
[[nodiscard]] Block read_block(Scanner& scanner, Vocabulary& vocabulary);
/// The arrays of a `define:`. Their first values are set at the start.
void read_arrays(Scanner& scanner, Vocabulary& vocabulary);

}  // namespace meristem::detail::productions

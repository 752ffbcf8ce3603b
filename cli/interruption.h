#pragma once

namespace meristem::cli {

/// From now on, the first Ctrl-C or request to terminate is only noted; a second ends the program.
void catch_interruption();
[[nodiscard]] bool is_interrupted();
/// Once it has been dealt with.
void forget_interruption();

}  // namespace meristem::cli

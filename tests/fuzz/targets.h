#pragma once

#include <array>
#include <string_view>

namespace meristem::test {

/// Gives any bytes to one of our parsers, and uses what comes of them. It may throw InvalidInput; anything
/// else is a fault.
struct FuzzTarget {
    std::string_view name;
    void (*take)(std::string_view bytes);
};

extern const std::array<FuzzTarget, 5> fuzz_targets;

}  // namespace meristem::test

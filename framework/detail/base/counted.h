#pragma once

#include <fmt/format.h>

#include <concepts>
#include <string>
#include <string_view>

namespace meristem::detail {

/// "1 limb", "2 limbs".
[[nodiscard]] std::string counted(std::integral auto count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace meristem::detail

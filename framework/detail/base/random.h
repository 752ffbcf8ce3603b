#pragma once

#include <meristem/framework/ids.h>

#include <cstdint>
#include <span>
#include <string_view>

namespace meristem::detail {

/// Everything that decides one random number.
struct Draw {
    std::uint64_t key = 0;  ///< Made of the seed, the plant and the rule.
    Tick tick = 0;
    Serial limb{};
    std::uint32_t number = 0;  ///< Which of the rule's draws; below 2^24.
    std::uint32_t copy = 0;    ///< Which copy of a repeated shoot.
};

inline constexpr double largest_uniform = 1 - 0x1p-53;
inline constexpr double largest_normal = 9.0;

/// From 0 to `largest_uniform`.
[[nodiscard]] double uniform(const Draw& draw);
/// With mean 0 and deviation 1, and never beyond `largest_normal`.
[[nodiscard]] double normal(const Draw& draw);
void uniforms(std::span<const Draw> draws, double* out);
void normals(std::span<const Draw> draws, double* out);

[[nodiscard]] std::uint64_t key_of(std::string_view name);
[[nodiscard]] std::uint64_t combine_keys(std::uint64_t first, std::uint64_t second);

}  // namespace meristem::detail

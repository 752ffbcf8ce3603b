#pragma once

#include <compare>
#include <cstdint>

namespace meristem {

/// A count of ticks. A world starts at tick 0.
using Tick = std::int64_t;

/// Names a plant within its world. Plants are numbered from 0 in the order of planting.
enum class PlantId : std::uint64_t {};

/// A limb's birth number within its plant, from 1. It is never given out twice.
enum class Serial : std::uint32_t {};

/// Where a plant keeps a limb. Slots are dense, so they index arrays, but they are reused.
enum class Slot : std::uint32_t {};

/// Names one limb for life, and no other after its removal. The default id names nothing.
struct LimbId {
    PlantId plant{};
    Serial serial{};
    Slot slot{};

    friend bool operator==(const LimbId&, const LimbId&) = default;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the hidden comparison with 0 for a pointer
    friend std::strong_ordering operator<=>(const LimbId&, const LimbId&) = default;
};

}  // namespace meristem

#pragma once

#include <meristem/framework/ids.h>

#include <array>
#include <cstdint>

// The numbers by which batch rules and world systems name things.
namespace meristem {

/// The slot that bears a plant's roots. It is no limb, and stands for "none" among parents and children.
inline constexpr Slot ground{0};

/// All four are numbered within one species.
enum class KindId : std::uint16_t {};
enum class AttributeId : std::uint16_t {};
enum class PlantVariableId : std::uint16_t {};
enum class RuleId : std::uint32_t {};

using ColourIds = std::array<AttributeId, 3>;

/// The attributes of every limb, in the order that Limb::describe declares them.
namespace core {
inline constexpr AttributeId length{0};
inline constexpr AttributeId radius{1};
inline constexpr AttributeId roll{2};
inline constexpr AttributeId turn{3};
inline constexpr AttributeId pitch{4};
inline constexpr AttributeId twist{5};
inline constexpr ColourIds colour{AttributeId{6}, AttributeId{7}, AttributeId{8}};
inline constexpr AttributeId leaves{9};
inline constexpr AttributeId leaf_size{10};
inline constexpr ColourIds leaf_colour{AttributeId{11}, AttributeId{12}, AttributeId{13}};

inline constexpr AttributeId wounds{14};

[[nodiscard]] constexpr bool is_angle(AttributeId attribute) {
    return attribute >= roll && attribute <= twist;
}
}  // namespace core

}  // namespace meristem

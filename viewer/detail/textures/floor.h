#pragma once

#include <meristem/viewer/detail/textures/texels.h>

// What lies and grows on the ground. Colours are the square roots of reflectances.
namespace meristem::detail::shading {

/// @name Tiles, seen from above, with the height in alpha
/// @{
[[nodiscard]] const SharedTexels& turf_texels();
[[nodiscard]] const SharedTexels& leaf_litter_texels();
[[nodiscard]] const SharedTexels& needle_litter_texels();
[[nodiscard]] const SharedTexels& soil_texels();
/// @}

/// In their order in the mask.
enum class Sprig : std::uint8_t {
    grass,
    lush_grass,
    flowering_grass,
    herb,
    frond,
    fallen_leaf,
    stick,
    sedge
};
inline constexpr int sprig_count = 8;

/// A mask with each Sprig upright, side by side.
[[nodiscard]] const SharedTexels& sprig_texels();

}  // namespace meristem::detail::shading

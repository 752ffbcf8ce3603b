#pragma once

#include <meristem/viewer/detail/textures/texels.h>

// All of it repeats where `place` does, from 0 to 1, with so many cells between.
namespace meristem::detail::shading {

/// From 0 to 1, round a mean of a half. Each octave has twice the cells of the last, and less weight.
[[nodiscard]] float clouds(vec2 place, glm::ivec2 cells, int octaves, int seed);

/// The cells round scattered points, after Worley (1996).
struct Mosaic {
    float to_edge = 0;  ///< In cells.
    float value = 0;    ///< The cell's own, from 0 to 1.
    vec2 offset{};      ///< From its point.
};
[[nodiscard]] Mosaic mosaic(vec2 place, glm::ivec2 cells, int seed);

/// Four unrelated kinds of clouds, the later ones finer.
[[nodiscard]] const SharedTexels& noise_texels();

}  // namespace meristem::detail::shading

#pragma once

#include <meristem/viewer/detail/textures/leaf_shape.h>
#include <meristem/viewer/detail/textures/texels.h>

namespace meristem::detail::shading {

/// What a card shows: one leaf on its stalk, a spray of them, or a shoot with needles. Its numbers are
/// rounded, so that a plant has few.
struct Foliage {
    enum class Kind : std::uint8_t { leaf, spray, needles };

    /// The share of the card that a spray or needles cover.
    static constexpr float spray_cover = 0.34F;
    static constexpr float needle_cover = 0.42F;

    Kind kind = Kind::leaf;
    vec4 widths{};  ///< This and the next two as in LeafShape.
    float lobes = 0;
    float lobe_depth = 0;
    float stalk = 0;
    vec2 size{};  ///< The card's width and length, in leaves' or needles' lengths.

    [[nodiscard]] LeafShape shape() const { return {widths, lobes, lobe_depth}; }

    friend bool operator==(const Foliage&, const Foliage&) = default;
};

/// A mask, with the card's base at the middle of its first row. Red is the shade, which is a half for the
/// limb's own colour and near 0 for a twig. Green and blue tilt the normal. It is safe on any thread.
[[nodiscard]] SharedTexels foliage_texels(const Foliage& foliage);

}  // namespace meristem::detail::shading

#pragma once

#include <meristem/framework/colour.h>

#include <cmath>
#include <cstdint>
#include <optional>

// What only pictures see. None of it is hashed, and none changes a leaf area, the light or the growth.
namespace meristem::appearance {

enum class Bark : std::uint8_t { furrowed, plated, scaly, smooth, papery };

/// A species' `look`.
struct Look {
    bool curves = true;          ///< Whether an axis of stems is one smooth curve.
    std::optional<Bark> bark{};  ///< Without it, that goes by the limbs' `bark_furrows` and `bark_bands`.
    std::optional<Colour> bark_colour{};  ///< In place of a woody stem's own.

    /// @name The bark of thick wood
    /// @{
    Bark old_bark = Bark::furrowed;
    Colour old_colour{0.3, 0.27, 0.24};
    double old_radius = HUGE_VAL;  ///< At which it forms.
    double old_height = HUGE_VAL;  ///< Above the foot, by which it has faded out.
    /// @}

    /// Of a real leaf. A woody stem's longer blade is shown as a spray of these, with the blade's area.
    double leaf_length = 0.0;
    bool needles = false;      ///< Whether those are needles.
    double leaf_stalk = 0.15;  ///< Over the leaf's length.

    /// Of a real fruit. A larger one is shown as a cluster of the same volume.
    double fruit_radius = 0.0;
    double fruit_cavity = 0.0;  ///< The hollow round its stalk, over its radius.

    bool florets = false;                  ///< Whether a flower is a head of toothed straps, with no disc.
    std::optional<Colour> petal_colour{};  ///< In place of a flower's own.

    friend bool operator==(const Look&, const Look&) = default;
};

/// What a limb tells pictures about the parts that it has drawn.
struct Notes {
    /// What its first part is, if that is a tube from its base to its tip. Such tubes join into axes.
    enum class Shaft : std::uint8_t { none, stem, root, wood };

    Shaft shaft = Shaft::none;
    Bark bark = Bark::smooth;
    bool is_cut = false;  ///< At its tip.
    bool is_dead = false;
    /// How much wider the foot is. If at all, the second part is a cone, which pictures replace by
    /// buttresses.
    double flare = 0.0;
    double leaf_length = 0.0;  ///< As in Look; 0 leaves it to that.
    bool needles = false;
    double cavity = 0.0;  ///< In the base of its ovoids, over their radius.
};

inline constexpr double eye_level = 1.65;            ///< Metres.
inline constexpr double walkers_field_of_view = 50;  ///< Degrees.

enum class Ground : std::uint8_t {
    meadow,  ///< Grass where there is light, and litter where there is not.
    lawn,    ///< The same, but flat.
    soil,
    plain,
};

/// What surrounds the plants.
struct Setting {
    std::optional<Ground> ground{};  ///< Without it, woody plants stand in a meadow and others on a lawn.
    /// Whether the soil is cut away in front of the plants. Without it, it is if roots go down into it.
    std::optional<bool> cutaway{};
    double metre = 1.0;   ///< In the scene's unit of length.
    bool figure = false;  ///< Whether a person or a rule gives the scale.

    friend bool operator==(const Setting&, const Setting&) = default;
};

}  // namespace meristem::appearance

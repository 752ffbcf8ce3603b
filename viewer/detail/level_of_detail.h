#pragma once

#include <meristem/viewer/detail/frame_settings.h>
#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/plant_drawable.h>

namespace meristem::detail {

/// A picture of no more pieces is drawn whole, with the finest meshes.
inline constexpr std::size_t most_pieces_uncrowded = 12'000;

/// One of no more has no impostors, and can have its shadows drawn by OpenGL.
inline constexpr std::size_t most_pieces_as_geometry = 120'000;

/// How one figure is drawn. With neither, it is out of sight.
struct DrawingChoice {
    Solid solid = Solid::none;
    bool is_impostor = false;
};

/// For a crowded picture. With software OpenGL the triangles are the cost, so they go to the figures whose
/// pieces look largest. A trunk that is near, or looks wide, is geometry whatever that costs.
[[nodiscard]] std::vector<DrawingChoice> choose_treatments(std::span<const PlantDrawable* const> figures,
                                                           const Lens& lens, const FrameSettings& settings);

}  // namespace meristem::detail

#pragma once

#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/plant_drawable.h>

#include <string>

namespace meristem::detail {

/// Something of known size: a person beside a tall plant, and a banded rule beside a small one.
struct ScaleFigure {
    std::vector<Part> parts{};
    std::string label{};

    friend bool operator==(const ScaleFigure&, const ScaleFigure&) = default;
};

/// It stands by the plant that is nearest to what the camera looks at. It is empty if there is none.
[[nodiscard]] ScaleFigure scale_figure(std::span<const PlantDrawable* const> plants, const Terrain& terrain,
                                       const Lens& lens, double metre);

}  // namespace meristem::detail

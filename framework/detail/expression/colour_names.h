#pragma once

#include <meristem/framework/colour.h>

#include <array>
#include <string_view>

namespace meristem::detail {

struct NamedColour {
    std::string_view name;
    Colour colour;
};

/// Shades as they occur in plants, rather than the pure ones of a screen.
inline constexpr auto named_colours = std::to_array<NamedColour>({
    {"bark", colours::bark},
    {"foliage", colours::foliage},
    {"shoot_green", colours::shoot_green},
    {"black", {0.0, 0.0, 0.0}},
    {"blue", {0.22, 0.35, 0.85}},
    {"brown", {0.45, 0.28, 0.14}},
    {"gray", {0.5, 0.5, 0.5}},
    {"green", {0.22, 0.58, 0.16}},
    {"grey", {0.5, 0.5, 0.5}},
    {"orange", {0.95, 0.52, 0.10}},
    {"pink", {0.96, 0.55, 0.72}},
    {"purple", {0.52, 0.22, 0.68}},
    {"red", {0.82, 0.13, 0.12}},
    {"straw", {0.80, 0.70, 0.40}},
    {"white", {1.0, 1.0, 1.0}},
    {"yellow", {0.98, 0.84, 0.14}},
});

}  // namespace meristem::detail

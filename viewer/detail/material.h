#pragma once

#include <meristem/framework/appearance.h>
#include <meristem/viewer/detail/textures/foliage.h>
#include <meristem/viewer/detail/world_part.h>

#include <variant>
#include <vector>

namespace meristem::detail {

struct BarkLook {
    appearance::Bark pattern{};
    appearance::Bark old_pattern{};
    shading::vec3 old_colour{};  ///< Linear.
    shading::vec2 old_reach{};   ///< As in bark.glsl.

    friend bool operator==(const BarkLook&, const BarkLook&) = default;
};

/// What the textures on a piece depend on.
using Material = std::variant<std::monostate, BarkLook, shading::Foliage>;

/// Adds it if it is new. Once the list is long, the first of its type stands in, since each costs a texture.
[[nodiscard]] MaterialId place_of(const Material& material, std::vector<Material>& list);

/// A material with its textures.
struct Dress {
    Dress() = default;
    explicit Dress(const Material& given);

    Material material;
    shading::SharedTexels texels;      ///< A mask, or bark.
    shading::SharedTexels old_texels;  ///< Old bark.
};

}  // namespace meristem::detail

#pragma once

#include <meristem/viewer/detail/textures/pad.h>

#include <numbers>

namespace meristem::detail::shading {

/// A flat blade, as a Patch and its Surface give it.
struct LeafShape {
    vec4 widths{};  ///< Half of each row's, over the length.
    float lobes = 0;
    float lobe_depth = 0;

    [[nodiscard]] float half_width(float along) const {
        const float rest = 1 - along;
        return dot(widths, vec4(rest * rest * rest, 3 * rest * rest * along, 3 * rest * along * along,
                                along * along * along));
    }
    /// Half the width of a strip that holds it.
    [[nodiscard]] float reach() const {
        return 1.08F * std::max({widths.x, half_width(0.33F), half_width(0.5F), half_width(0.67F), widths.w});
    }
    /// Over the square of its length.
    [[nodiscard]] float area() const {
        return dot(widths, vec4(0.5F)) * (1 - lobe_depth * (1 - 2 / std::numbers::pi_v<float>));
    }

    /// What a place on a leaf is like.
    struct Point {
        float shade = 1;
        vec2 tilt{};  ///< Of the normal, to the side and towards the tip.
    };

    /// Calls `visit(texel, point)` for the texels of a leaf that fills the strip.
    template <class Visit>
    void draw(Pad& pad, const Stroke& strip, Visit visit) const {
        const float widest = reach();
        const float veins = lobe_depth > 0.3F ? lobes : 7;
        pad.stroke(strip, [&](vec4& texel, float along, float across) {
            const float out = abs(across) * widest / max(half_width(along), 1e-6F);
            if (out >= 1) return;
            // Lobes slant towards the tip, as the veins do.
            const float lobe = lobes * along - (0.5F + 0.1F * lobes) * out;
            if (out > 1 - lobe_depth * (1 - abs(std::sin(std::numbers::pi_v<float> * lobe)))) return;
            const float between = fract(veins * along - (0.5F + 0.1F * veins) *
                                                            (lobe_depth > 0.3F ? out : 1.4F * abs(across))) -
                                  0.5F;
            const float midrib = 1 - smoothstep(0.004F, 0.02F - 0.012F * along, abs(across) * widest);
            const float vein = 1 - smoothstep(0.0F, 0.1F, abs(between));
            visit(texel, Point{0.95F + 0.5F * midrib + 0.22F * vein,
                               {-0.3F * across / (abs(across) + 0.15F),
                                0.4F * between * (1 - 2 * abs(between)) + 0.3F * along - 0.15F}});
        });
    }
};

}  // namespace meristem::detail::shading

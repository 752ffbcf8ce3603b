#include <meristem/viewer/detail/textures/bark.h>
#include <meristem/viewer/detail/textures/noise.h>

namespace meristem::detail::shading {
namespace {

using appearance::Bark;

constexpr int bark_side = 512;
constexpr vec2 bark_tile(0.64F, 1.28F);

struct Relief {
    float shade = 1;
    float height = 0;  ///< Millimetres.
};

vec2 warped(vec2 place, glm::ivec2 cells, vec2 amount) {
    return place + amount * (vec2(clouds(place, cells, 3, 5), clouds(place, cells, 3, 6)) - 0.5F);
}

// Long ridges that part and meet again, cracked across into blocks.
Relief furrowed(vec2 place) {
    const vec2 at = warped(place, {9, 14}, {0.035F, 0.02F});
    const float ridge = smoothstep(0.0F, 0.5F, mosaic(at, {17, 4}, 1).to_edge);
    const Mosaic block = mosaic(at, {15, 23}, 2);
    const float crack = smoothstep(0.0F, 0.13F, block.to_edge);
    const float grain = clouds(place, {110, 60}, 2, 3);
    return {(0.2F + ridge) * (0.5F + 0.5F * crack) * (0.75F + 0.5F * block.value) * (0.55F + 0.9F * grain),
            ridge * (8 + 4 * crack + 4 * block.value) + 2.5F * grain};
}

// Broad, flat plates in flaking layers, between deep fissures.
Relief plated(vec2 place) {
    const vec2 at = warped(place, {12, 20}, {0.03F, 0.02F});
    const Mosaic plate = mosaic(at, {10, 6}, 3);
    const float top = smoothstep(0.02F, 0.26F, plate.to_edge);
    const float layer = floor(7 * clouds(place + plate.value, {22, 26}, 3, 4)) / 7;
    const float grain = clouds(place, {120, 120}, 2, 3);
    return {(0.17F + top) * (0.8F + 0.4F * plate.value) * (0.55F + 0.9F * layer) * (0.8F + 0.4F * grain),
            top * (8 + 3 * plate.value + 6 * layer) + grain};
}

// Thin scales whose lower edges lift.
Relief scaly(vec2 place) {
    const Mosaic scale = mosaic(warped(place, {30, 50}, {0.018F, 0.012F}), {27, 38}, 5);
    const float inside = smoothstep(0.0F, 0.16F, scale.to_edge);
    const float grain = clouds(place, {100, 140}, 2, 3);
    return {(0.45F + 0.55F * inside) * (0.65F + 0.7F * scale.value) * (0.7F + 0.6F * grain) *
                (0.7F + 0.6F * clouds(place, {14, 5}, 2, 7)),
            inside * (1 + 1.5F * scale.value - 1.6F * scale.offset.y) + grain};
}

Relief smooth(vec2 place) {
    const float wrinkles = clouds(place, {7, 60}, 3, 8);
    const float grain = clouds(place, {130, 200}, 2, 3);
    return {(0.1F + 1.8F * clouds(place, {7, 6}, 5, 9)) * (0.55F + 0.9F * wrinkles) * (0.45F + 1.1F * grain),
            3 * wrinkles + grain + 6 * clouds(place, {6, 4}, 2, 10)};
}

Relief papery(vec2 place) {
    const float strips = floor(6 * clouds(place, {3, 26}, 3, 11)) / 6;
    return {(0.55F + 0.9F * strips) * (0.8F + 0.4F * clouds(place, {20, 220}, 2, 3)),
            1.5F * strips + 6 * clouds(place, {5, 7}, 2, 10)};
}

// Lenticels, and the larger scars of branches and splits. All lie across the stem.
void add_marks(Pad& pad) {
    Chance chance(1);
    const auto add = [&](int count, float length, float half_width, float darkest) {
        for (int i = 0; i < count; ++i) {
            const float size = 0.3F + 0.7F * pow(chance(), 2.0F);
            const float dark = darkest * chance(0.75F, 1);
            const vec2 seed{chance(), chance()};
            const Stroke mark{vec2{chance(), chance()} * bark_tile, chance(1.5F, 1.64F),
                              size * length * chance(0.6F, 1.4F), max(size * half_width, 0.0015F),
                              chance(-0.1F, 0.1F)};
            pad.stroke(mark, [&](vec4& texel, float along, float across) {
                const float ragged = clouds(seed + vec2(along, 0.3F * across) * 0.3F, {40, 20}, 2, 1);
                const float width = (1 - abs(2 * along - 1)) * (0.1F + 1.2F * ragged);
                const float mark_here = dark * (1 - smoothstep(0.7F * width, width + 0.1F, abs(across)));
                texel.g = max(texel.g, mark_here);
                texel.b -= 1.5F * mark_here * ragged;
            });
        }
    };
    add(900, 0.07F, 0.003F, 0.7F);
    add(60, 0.22F, 0.014F, 1);
    add(13, 0.26F, 0.075F, 1.15F);
}

SharedTexels make_bark(Relief (*relief_at)(vec2)) {
    Pad pad(bark_side, bark_side, bark_tile, Pad::Edges::wrap);
    float sum = 0;
    pad.fill([&](vec2 place) {
        const Relief relief = relief_at(place);
        sum += relief.shade;
        return vec4(relief.shade, 0, relief.height, 0);
    });
    add_marks(pad);
    const Pad heights = pad;
    const auto height = [&](int x, int y) { return heights.texels()[heights.index(x, y)].b; };
    const vec2 two_texels = 2000.0F * bark_tile / vec2(bark_side);
    for (int y = 0; y < bark_side; ++y) {
        for (int x = 0; x < bark_side; ++x) {
            vec4& texel = pad.texels()[pad.index(x, y)];
            const vec2 slope =
                vec2(height(x + 1, y) - height(x - 1, y), height(x, y + 1) - height(x, y - 1)) / two_texels;
            texel = {texel.r * (0.5F * bark_side * bark_side / sum), texel.g, 0.5F + 0.25F * slope};
        }
    }
    return std::make_shared<const Texels>(std::move(pad));
}

template <Relief (*ReliefAt)(vec2)>
const SharedTexels& bark_of() {
    static const SharedTexels texels = make_bark(ReliefAt);
    return texels;
}

}  // namespace

const SharedTexels& bark_texels(Bark pattern) {
    switch (pattern) {
        case Bark::furrowed: return bark_of<furrowed>();
        case Bark::plated: return bark_of<plated>();
        case Bark::scaly: return bark_of<scaly>();
        case Bark::papery: return bark_of<papery>();
        default: return bark_of<smooth>();
    }
}

}  // namespace meristem::detail::shading

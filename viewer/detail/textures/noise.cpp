#include <meristem/viewer/detail/textures/noise.h>

namespace meristem::detail::shading {
namespace {

using glm::ivec2;

// Of a cell that is at most one turn outside.
std::uint32_t bits_of(ivec2 cell, ivec2 cells, int seed) {
    const auto wrapped = [](int number, int count) {
        return static_cast<std::uint32_t>(number < 0 ? number + count
                                                     : (number >= count ? number - count : number));
    };
    std::uint32_t bits = wrapped(cell.x, cells.x) * 0x9e3779b1U + wrapped(cell.y, cells.y) * 0x85ebca77U +
                         static_cast<std::uint32_t>(seed) * 0xc2b2ae3dU;
    bits = (bits ^ bits >> 15U) * 0x2c1b3c6dU;
    bits = (bits ^ bits >> 12U) * 0x297a2d39U;
    return bits ^ bits >> 15U;
}

float tenth_bits(std::uint32_t bits, unsigned which) {
    return static_cast<float>(bits >> 10 * which & 1023U) / 1023;
}

}  // namespace

float clouds(vec2 place, ivec2 cells, int octaves, int seed) {
    float sum = 0;
    float squares = 0;
    float weight = 1;
    for (int octave = 0; octave < octaves; ++octave, cells *= 2, weight *= 0.6F) {
        // Each is shifted, or their grids would show.
        const vec2 at = fract(place + vec2(0.37F, 0.61F) * static_cast<float>(octave + seed)) * vec2(cells);
        const ivec2 cell(at);
        const vec2 share = smoothstep(0.0F, 1.0F, at - vec2(cell));
        const auto corner = [&](int x, int y) {
            return tenth_bits(bits_of(cell + ivec2(x, y), cells, seed), 0);
        };
        const float value =
            mix(mix(corner(0, 0), corner(1, 0), share.x), mix(corner(0, 1), corner(1, 1), share.x), share.y);
        sum += weight * (value - 0.5F);
        squares += weight * weight;
    }
    return clamp(0.5F + 0.8F * sum / sqrt(squares), 0.0F, 1.0F);
}

Mosaic mosaic(vec2 place, ivec2 cells, int seed) {
    const vec2 at = fract(place) * vec2(cells);
    Mosaic found;
    vec2 nearest(9);
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
        const ivec2 cell = ivec2(at) + ivec2(neighbour % 3 - 1, neighbour / 3 - 1);
        const std::uint32_t bits = bits_of(cell, cells, seed);
        const vec2 offset = at - vec2(cell) - vec2(tenth_bits(bits, 0), tenth_bits(bits, 1));
        const float squared = dot(offset, offset);
        if (squared < nearest.x) found = {0, tenth_bits(bits, 2), offset};
        nearest = {min(nearest.x, squared), clamp(squared, nearest.x, nearest.y)};
    }
    found.to_edge = sqrt(nearest.y) - sqrt(nearest.x);
    return found;
}

const SharedTexels& noise_texels() {
    static const SharedTexels texels = [] {
        Pad pad(256, 256, vec2(1), Pad::Edges::wrap);
        pad.fill([](vec2 place) {
            return vec4(clouds(place, ivec2(5), 5, 1), clouds(place, ivec2(7), 5, 2),
                        clouds(place, ivec2(13), 4, 3), clouds(place, ivec2(37), 3, 4));
        });
        return std::make_shared<const Texels>(std::move(pad));
    }();
    return texels;
}

}  // namespace meristem::detail::shading

#include <meristem/viewer/detail/textures/floor.h>
#include <meristem/viewer/detail/textures/leaf_shape.h>
#include <meristem/viewer/detail/textures/noise.h>

namespace meristem::detail::shading {
namespace {

constexpr int tile_side = 512;
constexpr float full_turn = 2 * std::numbers::pi_v<float>;
constexpr LeafShape oval_leaf{{0.01F, 0.48F, 0.33F, 0}, 9, 0.08F};

vec3 grass_colour(Chance& chance) {
    const vec3 green = mix(vec3(0.30F, 0.40F, 0.15F), vec3(0.43F, 0.49F, 0.20F), chance());
    return chance() < 0.1F ? mix(green, vec3(0.62F, 0.56F, 0.34F), chance(0.5F, 1)) : green;
}

vec3 fallen_colour(Chance& chance) {
    const vec3 brown = mix(vec3(0.40F, 0.29F, 0.19F), vec3(0.56F, 0.42F, 0.26F), chance());
    return mix(brown, vec3(0.52F, 0.47F, 0.39F), pow(chance(), 3.0F)) * chance(0.8F, 1.1F);
}

void paint_strip(Pad& pad, const Stroke& strip, vec3 colour, float alpha, float base_shade = 1) {
    pad.stroke(strip, [&](vec4& texel, float along, float across) {
        if (abs(across) < 1.15F - along * along)
            texel = {colour * mix(base_shade, 1.0F, sqrt(along)) * (1 + 0.12F * across), alpha};
    });
}

void paint_leaf(Pad& pad, const LeafShape& shape, const Stroke& strip, vec3 colour, float alpha, float curl) {
    shape.draw(pad, strip, [&](vec4& texel, const LeafShape::Point& point) {
        texel = {colour * (0.7F + 0.3F * point.shade + curl * (point.tilt.x + point.tilt.y)), alpha};
    });
}

// Lays things down in turn. Each is given its height, from 0 to 1; the deeper ones should be darker.
template <class Lay>
SharedTexels make_tile(vec3 beneath, int count, Lay lay) {
    Pad pad(tile_side, tile_side, vec2(1), Pad::Edges::wrap, {beneath, 0});
    Chance chance(static_cast<std::uint64_t>(count));
    for (int i = 0; i < count; ++i) {
        const Stroke place{{chance(), chance()}, chance(0, full_turn), 1, 1, chance(-0.2F, 0.2F)};
        lay(pad, place, static_cast<float>(i) / static_cast<float>(count), chance);
    }
    return std::make_shared<const Texels>(std::move(pad));
}

Stroke sized(Stroke strip, float length, float half_width) {
    strip.length = length;
    strip.half_width = half_width;
    return strip;
}

void paint_tuft(Pad& pad, float left, int blades, float half_width, vec3 tint, Chance& chance) {
    for (int i = 0; i < blades; ++i) {
        const float aside = chance(-0.3F, 0.3F);
        Stroke blade{{left + 0.5F + aside, 0},
                     0.5F * aside + chance(-0.25F, 0.25F),
                     0.3F + 0.65F * pow(chance(), 1.5F),
                     half_width * chance(0.7F, 1.3F),
                     chance(-0.35F, 0.35F)};
        while (abs(blade.at(1).x - left - 0.5F) > 0.47F) blade.length *= 0.85F;
        paint_strip(pad, blade,
                    grass_colour(chance) * tint *
                        (0.85F + 0.25F * static_cast<float>(i) / static_cast<float>(blades)),
                    1, 0.6F);
    }
}

void paint_flowering_grass(Pad& pad, float left, Chance& chance) {
    for (int i = 0; i < 7; ++i) {
        const Stroke culm{{left + chance(0.35F, 0.65F), 0},
                          chance(-0.16F, 0.16F),
                          chance(0.6F, 0.93F),
                          0.005F,
                          chance(-0.15F, 0.15F)};
        const vec3 straw = mix(vec3(0.52F, 0.52F, 0.28F), vec3(0.62F, 0.54F, 0.38F), chance());
        paint_strip(pad, culm, straw, 1, 0.6F);
        for (int k = 0; k < 14; ++k)
            paint_strip(pad, {culm.at(chance(0.8F, 0.99F)), culm.angle + chance(-0.5F, 0.5F), 0.045F, 0.006F},
                        straw, 1);
    }
    paint_tuft(pad, left, 14, 0.007F, vec3(1), chance);
}

// Seen from above: leaves round a few stems.
void paint_herb(Pad& pad, float left, Chance& chance) {
    for (int plant = 0; plant < 7; ++plant) {
        const vec2 stem(left + chance(0.22F, 0.78F), chance(0.22F, 0.78F));
        const vec3 green =
            vec3(chance(0.25F, 0.34F), 0.42F, 0.17F) * (0.75F + 0.05F * static_cast<float>(plant));
        for (int i = 0; i < 6; ++i) {
            const float length = 0.2F - 0.018F * static_cast<float>(i);
            paint_leaf(
                pad, oval_leaf,
                {stem, 2.4F * static_cast<float>(i + plant), length, 0.25F * length, chance(-0.1F, 0.1F)},
                green * chance(0.85F, 1.15F), 1, 0.3F);
        }
    }
}

void paint_frond(Pad& pad, float left, Chance& chance) {
    constexpr LeafShape pinna{{0.13F, 0.13F, 0.1F, 0}, 11, 0.7F};
    constexpr int count = 44;
    const Stroke stalk{{left + 0.5F, 0}, 0, 0.98F, 0.012F};
    for (int i = 0; i < count; ++i) {
        const float share = static_cast<float>(i) / count;
        const float side = i % 2 == 0 ? 1 : -1;
        const float length = 0.47F * min(0.6F + 2 * share, 1.0F) * (1.02F - share * share);
        paint_leaf(pad, pinna,
                   {stalk.at(0.16F + 0.82F * share * (1.2F - 0.2F * share)), side * (1.52F - 0.25F * share),
                    length, 0.012F + 0.03F * length, -0.08F * side},
                   vec3(0.31F, 0.45F, 0.17F) * chance(0.88F, 1.1F), 1, 0.2F);
    }
    paint_strip(pad, stalk, {0.36F, 0.38F, 0.17F}, 1, 0.7F);
}

void paint_stick(Pad& pad, float left, Chance& chance) {
    const Stroke stick{{left + 0.45F, 0.02F}, 0.15F, 0.93F, 0.016F, -0.17F};
    paint_strip(pad, stick, {0.34F, 0.30F, 0.25F}, 1, 0.8F);
    for (int i = 0; i < 5; ++i) {
        const float along = 0.2F + 0.13F * static_cast<float>(i);
        paint_strip(pad,
                    {stick.at(along), chance.sign() * chance(0.5F, 0.9F), 0.45F * (1 - along), 0.008F,
                     chance(-0.2F, 0.2F)},
                    {0.30F, 0.26F, 0.21F}, 1);
    }
}

}  // namespace

const SharedTexels& turf_texels() {
    static const SharedTexels texels = make_tile(
        {0.2F, 0.2F, 0.11F}, 22'000, [](Pad& pad, const Stroke& place, float height, Chance& chance) {
            const float tussock = clouds(place.base, glm::ivec2(9), 2, 1);
            paint_strip(pad, sized(place, chance(0.02F, 0.06F), 0.0018F),
                        grass_colour(chance) * (0.5F + 0.35F * height + 0.36F * tussock),
                        height * (0.4F + tussock), 0.8F);
        });
    return texels;
}

const SharedTexels& leaf_litter_texels() {
    static const SharedTexels texels = make_tile(
        {0.13F, 0.1F, 0.07F}, 2600, [](Pad& pad, const Stroke& place, float height, Chance& chance) {
            if (chance() < 0.025F)
                return paint_strip(pad, sized(place, chance(0.05F, 0.25F), 0.0022F),
                                   vec3(0.3F, 0.26F, 0.21F) * chance(0.7F, 1.3F), height);
            const float length = chance(0.033F, 0.062F);
            const Stroke leaf = sized(place, length, length * chance(0.2F, 0.34F));
            pad.stroke(
                sized({leaf.at(-0.1F), leaf.angle, 1, 1, leaf.bend}, 1.2F * length, 1.5F * leaf.half_width),
                [](vec4& texel, float along, float across) {
                    texel *=
                        vec4(vec3(min(0.5F + 0.5F * (across * across + pow(2 * along - 1, 2.0F)), 1.0F)), 1);
                });
            paint_leaf(pad, oval_leaf, leaf, fallen_colour(chance) * (0.6F + 0.45F * height), height,
                       chance(-0.5F, 0.5F));
        });
    return texels;
}

const SharedTexels& needle_litter_texels() {
    static const SharedTexels texels = make_tile(
        {0.17F, 0.13F, 0.09F}, 30'000, [](Pad& pad, const Stroke& place, float height, Chance& chance) {
            if (chance() < 0.004F)
                return paint_strip(pad, sized(place, chance(0.06F, 0.25F), 0.003F),
                                   vec3(0.32F, 0.28F, 0.23F) * chance(0.6F, 1.3F), 1);
            const float heap = clouds(place.base, glm::ivec2(11), 2, 2);
            paint_strip(pad, sized(place, chance(0.015F, 0.035F), 0.0013F),
                        fallen_colour(chance) * (0.45F + 0.3F * height + 0.35F * heap),
                        height * (0.4F + heap));
        });
    return texels;
}

const SharedTexels& soil_texels() {
    static const SharedTexels texels = [] {
        Pad pad(tile_side, tile_side, vec2(1), Pad::Edges::wrap);
        pad.fill([](vec2 place) {
            const float crumbs = clouds(place, glm::ivec2(40), 3, 1);
            const Mosaic clod = mosaic(place + 0.02F * crumbs, glm::ivec2(31), 2);
            const float stone = clod.value > 0.93F ? smoothstep(0.15F, 0.3F, clod.to_edge) : 0;
            const float shade =
                0.62F + 0.45F * crumbs + 0.2F * min(3 * clod.to_edge, 1.0F) + 0.2F * clod.offset.y;
            return vec4(mix(vec3(0.40F, 0.32F, 0.24F), vec3(0.56F, 0.52F, 0.45F), stone) * shade, crumbs);
        });
        return std::make_shared<const Texels>(std::move(pad));
    }();
    return texels;
}

const SharedTexels& sprig_texels() {
    static const SharedTexels texels = [] {
        Pad pad(256 * sprig_count, 256, {sprig_count, 1}, Pad::Edges::end);
        Chance chance(4);
        const auto left = [](Sprig sprig) { return static_cast<float>(sprig); };
        paint_tuft(pad, left(Sprig::grass), 55, 0.008F, vec3(1.06F, 1.02F, 1.05F), chance);
        paint_tuft(pad, left(Sprig::lush_grass), 45, 0.012F, vec3(0.92F, 1, 0.92F), chance);
        paint_flowering_grass(pad, left(Sprig::flowering_grass), chance);
        paint_herb(pad, left(Sprig::herb), chance);
        paint_frond(pad, left(Sprig::frond), chance);
        paint_leaf(pad, oval_leaf, {{left(Sprig::fallen_leaf) + 0.5F, 0.02F}, 0, 0.96F, 0.44F, 0.03F},
                   {0.52F, 0.39F, 0.25F}, 1, 0.4F);
        paint_stick(pad, left(Sprig::stick), chance);
        paint_tuft(pad, left(Sprig::sedge), 22, 0.008F, vec3(0.9F, 0.98F, 0.9F), chance);
        return std::make_shared<const Texels>(std::move(pad));
    }();
    return texels;
}

}  // namespace meristem::detail::shading

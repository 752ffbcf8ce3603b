#pragma once

#include <meristem/viewer/detail/textures/vectors.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace meristem::detail::shading {

/// A strip, in a pad's own units.
struct Stroke {
    vec2 base{};
    float angle = 0;  ///< Radians from +y towards +x.
    float length = 0;
    float half_width = 0;
    float bend = 0;  ///< How far its end lies to the side, over its length.

    [[nodiscard]] vec2 way() const { return {std::sin(angle), std::cos(angle)}; }
    [[nodiscard]] vec2 side() const { return {std::cos(angle), -std::sin(angle)}; }
    [[nodiscard]] vec2 at(float along) const {
        return base + (way() + side() * (bend * along)) * (along * length);
    }
};

/// A texture while it is being drawn.
class Pad {
public:
    enum class Edges { end, wrap };

    /// `size` is what its texels span.
    Pad(int width, int height, vec2 size, Edges edges, vec4 ground = vec4(0))
        : width_(width),
          height_(height),
          scale_(vec2(width, height) / size),
          edges_(edges),
          texels_(static_cast<std::size_t>(width) * static_cast<std::size_t>(height), ground) {}

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int height() const { return height_; }
    [[nodiscard]] float texel() const { return 1 / std::min(scale_.x, scale_.y); }
    [[nodiscard]] Edges edges() const { return edges_; }
    [[nodiscard]] std::vector<vec4>& texels() { return texels_; }
    [[nodiscard]] const std::vector<vec4>& texels() const { return texels_; }
    /// Its sides are powers of two, so any numbers wrap round.
    [[nodiscard]] std::size_t index(int x, int y) const {
        return static_cast<std::size_t>(y & (height_ - 1)) * static_cast<std::size_t>(width_) +
               static_cast<std::size_t>(x & (width_ - 1));
    }

    /// Sets each texel by its place, from 0 to 1.
    template <class ValueAt>
    void fill(ValueAt value_at) {
        for (int y = 0; y < height_; ++y) {
            for (int x = 0; x < width_; ++x)
                texels_[index(x, y)] = value_at((vec2(x, y) + 0.5F) / vec2(width_, height_));
        }
    }

    /// Calls `visit(texel, along, across)` once for each texel under it. Those run from 0 and from -1 to 1.
    template <class Visit>
    void stroke(const Stroke& strip, Visit visit) {
        const vec2 way = strip.way() / strip.length;
        const vec2 side = strip.side();
        // In stretches, since the box round a long, slanting strip is mostly empty.
        const int stretches = 2 + static_cast<int>(strip.length / (3 * strip.half_width + 6 * texel()));
        const float step = 1 / static_cast<float>(stretches);
        const vec2 reach = abs(side) * (strip.half_width + std::abs(strip.bend) * strip.length * step * step);
        vec2 end = strip.base;
        for (int stretch = 0; stretch < stretches; ++stretch) {
            const float first = static_cast<float>(stretch) * step;
            const vec2 start = std::exchange(end, strip.at(first + step));
            for_each_in(min(start, end) - reach, max(start, end) + reach, [&](vec4& texel, vec2 place) {
                const float along = dot(place - strip.base, way);
                const float across =
                    dot(place - strip.base, side) - strip.bend * strip.length * along * along;
                if (along >= first && along < first + step && std::abs(across) < strip.half_width)
                    visit(texel, along, across / strip.half_width);
            });
        }
    }

    /// At half the size. Unless it wraps, alpha is cover, and weighs the other channels.
    [[nodiscard]] Pad halved() const;

private:
    template <class Visit>
    void for_each_in(vec2 low, vec2 high, Visit visit) {
        glm::ivec2 first(floor(low * scale_));
        glm::ivec2 last(floor(high * scale_));
        if (edges_ == Edges::end) {
            first = max(first, 0);
            last = min(last, glm::ivec2(width_, height_) - 1);
        }
        const vec2 texel = 1.0F / scale_;
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x) visit(texels_[index(x, y)], (vec2(x, y) + 0.5F) * texel);
        }
    }

    int width_;
    int height_;
    vec2 scale_;
    Edges edges_;
    std::vector<vec4> texels_;
};

}  // namespace meristem::detail::shading

#include <meristem/viewer/detail/textures/foliage.h>

#include <bit>
#include <mutex>

namespace meristem::detail::shading {
namespace {

constexpr float twig_shade = 0.04F;

// Draws at twice the size, and counts what it has covered.
class Card {
public:
    Card(const Foliage& foliage, float texels)
        : size_(foliage.size),
          pad_(side(texels * size_.x / size_.y), side(texels * size_.y / size_.x), size_, Pad::Edges::end) {}

    [[nodiscard]] float cover() const {
        return static_cast<float>(covered_) / static_cast<float>(pad_.texels().size());
    }
    [[nodiscard]] bool holds(vec2 place, float margin) const {
        return min(min(place.x, size_.x - place.x), min(place.y, size_.y - place.y)) >= margin;
    }
    [[nodiscard]] bool is_covered(vec2 place) const {
        const glm::ivec2 texel(place / size_ * vec2(pad_.width(), pad_.height()));
        return pad_.texels()[pad_.index(texel.x, texel.y)].a > 0;
    }

    void rod(Stroke strip, float shade, vec2 tilt = vec2(0), bool is_behind = false) {
        strip.half_width = max(strip.half_width, 0.8F * pad_.texel());
        pad_.stroke(strip, [&](vec4& texel, float along, float across) {
            if (abs(across) < 1.1F - 0.7F * along * along && !(is_behind && texel.a > 0))
                put(texel, shade * (0.8F + 0.4F * along), tilt + strip.side() * (0.5F * across));
        });
    }

    void leaf(const LeafShape& shape, const Stroke& strip, float shade, vec2 tilt) {
        Stroke shadow = strip;
        shadow.base += vec2(0.04F, -0.05F) * strip.length;
        if (covered_ > 0)
            shape.draw(pad_, shadow, [](vec4& texel, const LeafShape::Point&) { texel.r *= 0.8F; });
        const vec2 side = strip.side();
        const vec2 way = strip.way();
        shape.draw(pad_, strip, [&](vec4& texel, const LeafShape::Point& point) {
            put(texel, shade * point.shade, tilt + side * point.tilt.x + way * point.tilt.y);
        });
    }

    [[nodiscard]] SharedTexels finish() const { return std::make_shared<const Texels>(pad_.halved()); }

private:
    static int side(float squared) {
        return static_cast<int>(
            std::bit_floor(static_cast<unsigned>(clamp(1.4F * sqrt(squared), 32.0F, 1024.0F))));
    }

    void put(vec4& texel, float shade, vec2 tilt) {
        covered_ += texel.a == 0 ? 1 : 0;
        texel = {shade, 0.5F + 0.5F * tilt, 1};
    }

    vec2 size_;
    Pad pad_;
    std::size_t covered_ = 0;
};

SharedTexels make_leaf(const Foliage& foliage) {
    Card card(foliage, 300 * 300);
    const vec2 base(foliage.size.x / 2, 0);
    card.leaf(foliage.shape(), {base + vec2(0, foliage.stalk), 0, 1, foliage.size.x / 2}, 0.5F, vec2(0));
    card.rod({base, 0, foliage.stalk + 0.06F, 0.014F}, 0.6F);
    return card.finish();
}

// A middle twig, with side twigs so far apart that reach to the card's edge.
std::vector<Stroke> twigs_of(vec2 size, float gap, float margin, float half_width, Chance& chance) {
    const Stroke middle{{size.x / 2, 0},
                        0.02F * size.x / size.y,
                        size.y - margin,
                        1.5F * half_width,
                        -0.05F * size.x / size.y};
    std::vector<Stroke> twigs{middle};
    const float room = size.x / 2 - margin;
    const int count = room > 0.4F * margin ? static_cast<int>(middle.length / gap) : 0;
    for (int i = 0; i < count; ++i) {
        const float along = (static_cast<float>(i) + chance(0.1F, 0.7F)) / static_cast<float>(count + 1);
        const float side = i % 2 == 0 ? 1 : -1;
        const float angle = chance(0.75F, 1.05F) - 0.2F * along;
        const float longest =
            min(room / std::sin(angle), 0.8F * (1 - along) * middle.length / std::cos(angle));
        twigs.push_back({middle.at(along), side * angle, longest * chance(0.75F, 1), half_width,
                         -side * chance(0, 0.15F)});
    }
    return twigs;
}

// In proportion to their lengths.
const Stroke& any_of(const std::vector<Stroke>& twigs, Chance& chance) {
    float left = 0;
    for (const Stroke& twig : twigs) left += twig.length;
    left *= chance();
    for (const Stroke& twig : twigs) {
        if ((left -= twig.length) <= 0) return twig;
    }
    return twigs.front();
}

SharedTexels make_spray(const Foliage& foliage) {
    constexpr int most_tries = 20'000;
    Card card(foliage, 512 * 512);
    Chance chance(2);
    const LeafShape shape = foliage.shape();
    const std::vector<Stroke> twigs =
        twigs_of(foliage.size, max(0.75F, foliage.size.y / 14), 0.75F, 0.014F, chance);
    for (int tries = 0; tries < most_tries && card.cover() < Foliage::spray_cover; ++tries) {
        const float impatience = static_cast<float>(tries) / most_tries;
        const Stroke& twig = any_of(twigs, chance);
        const float along = sqrt(chance());
        const float spread = (along > 0.95F ? chance(0, 0.5F) : chance(0.5F, 1.25F)) + impatience;
        const Stroke stalk{twig.at(along), twig.angle + chance.sign() * spread,
                           foliage.stalk + 0.03F + impatience * chance(0, 0.2F * foliage.size.x), 0.01F};
        // The last is no larger than what is left to cover.
        const float lacking =
            (Foliage::spray_cover - card.cover()) * foliage.size.x * foliage.size.y / shape.area();
        const float length = clamp(sqrt(lacking), 0.5F, 1.0F) * chance(0.8F - 0.3F * impatience, 1.2F);
        const float turned = chance(-0.7F, 0.7F);
        const Stroke blade{stalk.at(0.9F), stalk.angle + chance(-0.3F, 0.3F), length,
                           length * shape.reach() * std::cos(turned), chance(-0.12F, 0.12F)};
        const bool is_crowded = card.is_covered(blade.at(0.4F)) || card.is_covered(blade.at(0.7F));
        if (!card.holds(blade.at(1), 0) || !card.holds(blade.at(0.5F), blade.half_width) ||
            (is_crowded && chance() > 0.02F + impatience))
            continue;
        card.leaf(shape, blade, chance(0.41F, 0.62F),
                  blade.side() * turned + blade.way() * chance(-0.45F, 0.45F));
        card.rod(stalk, 0.55F, vec2(0), true);
    }
    for (const Stroke& twig : twigs) card.rod(twig, twig_shade, vec2(0), true);
    return card.finish();
}

SharedTexels make_needles(const Foliage& foliage) {
    constexpr int most_needles = 60'000;
    const vec2 size = foliage.size;
    Card card(foliage, size.x > 4 ? 720 * 720 : 360 * 360);
    Chance chance(3);
    std::vector<Stroke> twigs =
        twigs_of(size, size.x > 14 ? size.x / 7 : 1.45F, size.x > 3.5F ? 0.7F : size.x / 2, 0.05F, chance);
    twigs.front().length = max(size.y - 0.8F, size.y / 2);
    // Long side twigs have side twigs of their own.
    for (std::size_t i = 1, count = twigs.size(); i < count && size.x > 14; ++i) {
        const Stroke twig = twigs[i];
        for (int k = 1; k < static_cast<int>(twig.length / 1.7F); ++k) {
            const float along = 1.7F * static_cast<float>(k) / twig.length;
            twigs.push_back({twig.at(along), twig.angle + (k % 2 == 0 ? 0.75F : -0.75F),
                             size.x / 6 * (1.1F - along) * chance(0.7F, 1.2F), 0.04F});
        }
    }
    for (const Stroke& twig : twigs) card.rod(twig, twig_shade);
    const float steepest = std::asin(min(size.x / 2, 0.92F));
    for (int i = 0; i < most_needles && card.cover() < Foliage::needle_cover; ++i) {
        const Stroke& twig = any_of(twigs, chance);
        const float along = chance(0.02F, 1);
        // Needles stand all round the twig, so many are seen foreshortened.
        const float round = chance(-1.57F, 1.57F);
        const float angle = steepest * chance(0.7F, 1) * min(0.4F + 8 * (1 - along), 1.0F);
        const vec2 seen(std::sin(angle) * std::sin(round), std::cos(angle));
        const float late = 1 + 4 * static_cast<float>(i) / most_needles;
        const Stroke needle{twig.at(along), twig.angle + std::atan2(seen.x, seen.y), length(seen) * late,
                            size.y > 8 ? 0.045F : 0.022F, chance(-0.08F, 0.08F)};
        card.rod(needle, chance(0.36F, 0.56F) + 0.12F * along * along,
                 needle.way() * -0.4F + vec2{chance(-0.4F, 0.4F), chance(-0.4F, 0.4F)});
    }
    return card.finish();
}

}  // namespace

SharedTexels foliage_texels(const Foliage& foliage) {
    constexpr std::size_t most_kept = 200;
    static std::mutex mutex;
    static std::vector<std::pair<Foliage, SharedTexels>> kept;
    const std::scoped_lock lock(mutex);
    const auto known = std::ranges::find(kept, foliage, &std::pair<Foliage, SharedTexels>::first);
    if (known != kept.end()) return known->second;
    if (kept.size() == most_kept) kept.erase(kept.begin());
    const auto make = foliage.kind == Foliage::Kind::leaf
                          ? make_leaf
                          : (foliage.kind == Foliage::Kind::spray ? make_spray : make_needles);
    return kept.emplace_back(foliage, make(foliage)).second;
}

}  // namespace meristem::detail::shading

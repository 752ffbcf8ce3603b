#include <meristem/viewer/detail/textures/texels.h>

namespace meristem::detail::shading {
namespace {

template <class Read>
vec4 bilinear(vec2 place, int width, int height, bool wraps, Read read) {
    const vec2 at = (wraps ? fract(place) : clamp(place, 0.0F, 1.0F)) * vec2(width, height) + 0.5F;
    // Written so that a NaN gives a texel too.
    const glm::ivec2 high(at.x > 0 ? at.x : 0, at.y > 0 ? at.y : 0);
    const vec2 share = at - vec2(high);
    const auto within = [&](int number, int count) {
        return wraps ? number & (count - 1) : std::clamp(number, 0, count - 1);
    };
    const auto row = [&](int y) {
        return mix(read(within(high.x - 1, width), y), read(within(high.x, width), y), share.x);
    };
    return mix(row(within(high.y - 1, height)), row(within(high.y, height)), share.y);
}

// The alpha that so large a share of the filtered mask lies above.
float alpha_with_cover(const Pad& mask, float cover) {
    constexpr std::size_t count = 2048;
    std::vector<float> alphas(count);
    for (std::size_t i = 0; i < count; ++i) {
        const vec2 place((static_cast<float>(i) + 0.5F) / count, fract(0.618034F * static_cast<float>(i)));
        alphas[i] = bilinear(place, mask.width(), mask.height(), false, [&](int x, int y) {
                        return mask.texels()[mask.index(x, y)];
                    }).a;
    }
    const auto nth = alphas.begin() + static_cast<std::ptrdiff_t>(clamp(1 - cover, 0.0F, 0.999F) * count);
    std::ranges::nth_element(alphas, nth);
    return clamp(*nth, 0.02F, 0.98F);
}

}  // namespace

Texels::Texels(Pad pad) : is_mask_(pad.edges() == Pad::Edges::end) {
    vec4 sum(0);
    for (const vec4& texel : pad.texels()) sum += vec4(vec3(texel) * texel.a, texel.a);
    // Or filtering would give each shape a dark edge.
    for (vec4& texel : pad.texels()) {
        if (is_mask_ && texel.a == 0) texel = {vec3(sum) / max(sum.a, 1.0F), 0};
    }
    const float cover = sum.a / static_cast<float>(pad.texels().size());
    for (;; pad = pad.halved()) {
        if (!is_mask_ || std::min(pad.width(), pad.height()) >= narrowest_mask) last_used_ = levels_.size();
        append(pad, is_mask_ ? alpha_with_cover(pad, cover) : 0.5F);
        if (pad.texels().size() == 1) break;
    }
}

void Texels::append(const Pad& pad, float solid_above) {
    levels_.push_back({pad.width(), pad.height(), texels_.size()});
    // Nothing is cut off, which would move the filtered edge.
    const float contrast = 0.5F / max(solid_above, 1 - solid_above);
    for (vec4 texel : pad.texels()) {
        texel.a = 0.5F + (texel.a - solid_above) * contrast;
        texels_.emplace_back(clamp(texel, 0.0F, 1.0F) * 255.0F + 0.5F);
    }
}

vec4 Texels::at(vec2 place, float level) const {
    const Level& chosen =
        levels_[level > 0 ? static_cast<std::size_t>(min(level + 0.5F, static_cast<float>(last_used_))) : 0];
    const glm::u8vec4* const texels = &texels_[chosen.first];
    const auto read = [&](int x, int y) { return vec4(texels[y * chosen.width + x]); };
    return bilinear(place, chosen.width, chosen.height, !is_mask_, read) * (1 / 255.0F);
}

osg::ref_ptr<osg::Texture2D> Texels::make_texture() const {
    auto* const bytes = const_cast<unsigned char*>(&texels_.front().r);
    const osg::ref_ptr<osg::Image> image = new osg::Image;
    image->setImage(width(), height(), 1, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, bytes, osg::Image::NO_DELETE);
    osg::Image::MipmapDataType offsets;
    for (std::size_t level = 1; level < levels_.size(); ++level)
        offsets.push_back(static_cast<unsigned>(levels_[level].first * sizeof(glm::u8vec4)));
    image->setMipmapLevels(offsets);
    osg::ref_ptr<osg::Texture2D> texture = new osg::Texture2D(image);
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR_MIPMAP_NEAREST);
    texture->setMaxLOD(static_cast<float>(last_used_));
    for (const auto axis : {osg::Texture::WRAP_S, osg::Texture::WRAP_T})
        texture->setWrap(axis, is_mask_ ? osg::Texture::CLAMP_TO_EDGE : osg::Texture::REPEAT);
    return texture;
}

}  // namespace meristem::detail::shading

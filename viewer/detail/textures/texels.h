#pragma once

#include <meristem/viewer/detail/textures/pad.h>

#include <glm/ext/vector_uint4_sized.hpp>
#include <osg/Texture2D>

#include <map>
#include <memory>

namespace meristem::detail::shading {

/// A finished texture with its smaller levels, for the shaders and the painter alike.
///
/// One that does not wrap is a mask, solid where its alpha is above a half. Each of its levels is solid over
/// the same share, so fine shapes merge into coarse ones, and neither thin out nor thicken with distance.
class Texels {
public:
    /// A mask has no level narrower than this, since that could not keep its cover.
    static constexpr int narrowest_mask = 4;

    explicit Texels(Pad pad);

    [[nodiscard]] int width() const { return levels_.front().width; }
    [[nodiscard]] int height() const { return levels_.front().height; }
    /// From the nearest level. `level` is the binary logarithm of how many texels a pixel spans.
    [[nodiscard]] vec4 at(vec2 place, float level) const;
    [[nodiscard]] vec4 mean() const { return vec4(texels_.back()) / 255.0F; }
    /// It reads these texels, which have to outlast it.
    [[nodiscard]] osg::ref_ptr<osg::Texture2D> make_texture() const;

private:
    struct Level {
        int width = 0;
        int height = 0;
        std::size_t first = 0;
    };

    void append(const Pad& pad, float solid_above);

    bool is_mask_;
    std::size_t last_used_ = 0;
    std::vector<Level> levels_;
    std::vector<glm::u8vec4> texels_;
};

using SharedTexels = std::shared_ptr<const Texels>;

/// One picture's copies on the graphics card.
class TextureStore {
public:
    [[nodiscard]] osg::Texture2D* operator[](const SharedTexels& texels) {
        osg::ref_ptr<osg::Texture2D>& texture = textures_[texels];
        if (!texture) texture = texels->make_texture();
        return texture;
    }

private:
    std::map<SharedTexels, osg::ref_ptr<osg::Texture2D>> textures_;
};

}  // namespace meristem::detail::shading

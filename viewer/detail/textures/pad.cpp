#include <meristem/viewer/detail/textures/pad.h>

namespace meristem::detail::shading {

Pad Pad::halved() const {
    Pad half(std::max(width_ / 2, 1), std::max(height_ / 2, 1), vec2(width_, height_) / scale_, edges_);
    for (int y = 0; y < half.height_; ++y) {
        for (int x = 0; x < half.width_; ++x) {
            vec4 sum(0);
            vec3 weighted(0);
            float weights = 0;
            for (int corner = 0; corner < 4; ++corner) {
                const vec4& texel = texels_[index(2 * x + corner % 2, 2 * y + corner / 2)];
                const float weight = edges_ == Edges::wrap ? 1 : texel.a + 1e-4F;
                sum += texel;
                weighted += vec3(texel) * weight;
                weights += weight;
            }
            half.texels_[half.index(x, y)] = {weighted / weights, sum.a / 4};
        }
    }
    return half;
}

}  // namespace meristem::detail::shading

#include <meristem/viewer/detail/ground_shade.h>
#include <meristem/viewer/detail/shaders.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

// Along the sunlight, onto the level of the figure's foot.
Projection sun_projection(const PlantDrawable& figure, const osg::Vec2& corner, float texel,
                          const osg::Vec3& sun) {
    return {{corner.x(), static_cast<float>(figure.foot_height()), corner.y()},
            osg::Vec3(1, -sun.x() / sun.y(), 0) / texel,
            osg::Vec3(0, -sun.z() / sun.y(), 1) / texel,
            -sun};
}

}  // namespace

GroundShade::GroundShade(osg::StateSet& state) {
    image_->allocateImage(side, side, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE);
    std::fill_n(image_->data(), side * side, 0);
    const osg::ref_ptr<osg::Texture2D> texture = new osg::Texture2D(image_);
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    for (const auto axis : {osg::Texture::WRAP_S, osg::Texture::WRAP_T})
        texture->setWrap(axis, osg::Texture::CLAMP_TO_EDGE);
    state.setTextureAttribute(shade_unit, texture);
    state.addUniform(new osg::Uniform("shade", int{shade_unit}));
    state.addUniform(area_);
}

Projection GroundShade::projection_for(const PlantDrawable& figure) const {
    return sun_projection(figure, corner_, extent_ / side, style_.light.sun);
}

void GroundShade::cover(std::span<const PlantDrawable* const> figures) {
    osg::BoundingBox reach;
    for (const PlantDrawable* figure : figures) {
        for (unsigned corner = 0; corner < 8 && figure->bounds().valid(); ++corner)
            reach.expandBy(sun_projection(*figure, {}, 1, style_.light.sun)(figure->bounds().corner(corner)));
    }
    if (!reach.valid()) return;
    const float needed = std::max(reach.xMax() - reach.xMin(), reach.yMax() - reach.yMin());
    const float margin = extent_ / 100;
    const bool is_covered = reach.xMin() > corner_.x() + margin && reach.yMin() > corner_.y() + margin &&
                            reach.xMax() < corner_.x() + extent_ - margin &&
                            reach.yMax() < corner_.y() + extent_ - margin;
    if (is_covered && needed > extent_ / 3) return;
    extent_ = 1.3F * needed;
    corner_ = {reach.center().x() - extent_ / 2, reach.center().y() - extent_ / 2};
    shadows_.clear();
    layers_.assign(std::size_t{side} * side, 0);
    std::fill_n(image_->data(), side * side, 0);
    image_->dirty();
}

// The outermost texels stay clear, since they stand for all the ground beyond.
void GroundShade::add(const Painting& painting, std::int32_t sign) {
    for (int y = std::max(painting.bottom, 1); y < std::min(painting.bottom + painting.height, side - 1);
         ++y) {
        const osg::Vec4ub* const line = &painting.texels[static_cast<std::size_t>(y - painting.bottom) *
                                                         static_cast<std::size_t>(painting.width)];
        for (int x = std::max(painting.left, 1); x < std::min(painting.left + painting.width, side - 1);
             ++x) {
            const std::size_t index = static_cast<std::size_t>(y) * side + static_cast<std::size_t>(x);
            layers_[index] += sign * line[x - painting.left].a();
            image_->data()[index] = static_cast<unsigned char>(std::min(layers_[index], 255));
        }
    }
    image_->dirty();
}

void GroundShade::show(std::span<const PlantDrawable* const> figures, const PaintingStyle& style,
                       Threads& threads) {
    if ((style.light.sun - style_.light.sun).length() > 0.03F || style.with_leaves != style_.with_leaves)
        forget();
    if (extent_ == 0) style_ = style;
    cover(figures);
    if (!(extent_ > 0 && std::isfinite(extent_))) return hide();
    area_->set(osg::Vec3(corner_, 1 / extent_));
    shadows_.resize(figures.size());
    std::vector<std::pair<std::size_t, Painting>> fresh;
    for (std::size_t i = 0; i < figures.size(); ++i) {
        const std::optional<Shadow>& shadow = shadows_[i];
        if (!shadow || figures[i]->has_changed_enough_since(shadow->mark)) fresh.emplace_back(i, Painting{});
    }
    threads.run(fresh.size(), [&](std::size_t i) {
        const PlantDrawable& figure = *figures[fresh[i].first];
        fresh[i].second = paint(figure.pieces(), figure.bounds(), projection_for(figure), {}, style_);
    });
    for (auto& [i, painting] : fresh) {
        std::optional<Shadow>& shadow = shadows_[i];
        if (shadow) add(shadow->painting, -1);
        add(painting, 1);
        shadow = {std::move(painting), figures[i]->mark()};
    }
}

void GroundShade::hide() {
    area_->set(osg::Vec3());
}

}  // namespace meristem::detail

#include <meristem/viewer/detail/atlas.h>

#include <osg/State>

#include <algorithm>
#include <map>
#include <utility>

namespace meristem::detail {

class Atlas::Uploads final : public osg::Texture2D::SubloadCallback {
public:
    void load(const osg::Texture2D& texture, osg::State& state) const override {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
        subload(texture, state);
    }

    void subload(const osg::Texture2D& /*texture*/, osg::State& /*state*/) const override {
        for (const auto& [corner, painting] : std::exchange(pending, {})) {
            glTexSubImage2D(GL_TEXTURE_2D, 0, corner.first, corner.second, painting->width, painting->height,
                            GL_RGBA, GL_UNSIGNED_BYTE, painting->texels.data());
        }
    }

    mutable std::map<std::pair<int, int>, std::shared_ptr<const Painting>> pending;
};

Atlas::Atlas() : uploads_(new Uploads) {
    texture_->setSubloadCallback(uploads_);
    texture_->setTextureSize(side, side);
    texture_->setInternalFormat(GL_RGBA8);
    texture_->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    texture_->setFilter(osg::Texture::MAG_FILTER, osg::Texture::LINEAR);
}

std::optional<Atlas::Spot> Atlas::place(std::shared_ptr<const Painting> painting,
                                        const std::optional<Spot>& former) {
    const int width = painting->width;
    const int height = painting->height;
    const auto fits = [&](const Spot& spot) { return width <= spot.width && height <= spot.height; };
    Spot spot = former.value_or(Spot{});
    if (!former || !fits(spot)) {
        auto shelf = std::ranges::find_if(
            shelves_, [&](const Spot& left) { return fits(left) && left.height <= height + height / 4 + 2; });
        if (shelf == shelves_.end()) {
            if (top_ + height > side || width > side) return std::nullopt;
            shelf = shelves_.insert(shelves_.end(), {0, std::exchange(top_, top_ + height), side, height});
        }
        spot = {shelf->x, shelf->y, width, shelf->height};
        shelf->x += width;
        shelf->width -= width;
    }
    uploads_->pending[{spot.x, spot.y}] = std::move(painting);
    return spot;
}

void Atlas::clear() {
    shelves_.clear();
    top_ = 0;
    uploads_->pending.clear();
}

}  // namespace meristem::detail

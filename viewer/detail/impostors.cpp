#include <meristem/viewer/detail/impostors.h>
#include <meristem/viewer/detail/shaders.h>

#include <osg/BlendFunc>
#include <osg/Depth>

#include <algorithm>

namespace meristem::detail {
namespace {

// The cosine of 3 degrees.
constexpr double same_side = 0.9986;
constexpr double same_scale = 1.2;

}  // namespace

Impostors::Impostors() {
    cards_->setUseDisplayList(false);
    cards_->setCullingActive(false);
    cards_->setDataVariance(osg::Object::DYNAMIC);
    cards_->setNodeMask(0);
    osg::StateSet* state = cards_->getOrCreateStateSet();
    state->setAttribute(impostor_program());
    state->setTextureAttribute(0, atlas_.texture());
    state->setAttributeAndModes(new osg::BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA));
    state->setAttribute(new osg::Depth(osg::Depth::LESS, 0, 1, false));
    state->setRenderBinDetails(1, "RenderBin");
}

bool Impostors::is_far_enough(const PlantDrawable& figure, const osg::Vec3d& eye) {
    return (eye - figure.bounds().center()).length() > 1.5 * figure.bounds().radius();
}

bool Impostors::is_outdated(const Impostor& impostor, const Lens& lens, const osg::Vec2& values) const {
    if (!impostor.painting || impostor.figure->has_changed_enough_since(impostor.mark)) return true;
    if ((values - impostor.values).length() > 0.03F * (values.y() - values.x())) return true;
    const osg::Vec3d sight = osg::Vec3d(impostor.centre) - lens.viewpoint.eye();
    const double scale = sight.length() * lens.pixel_size() * coarseness_ / impostor.right.length();
    return sight * impostor.forward < same_side * sight.length() || scale > same_scale ||
           scale < 1 / same_scale;
}

// In perspective, so that from this eye the card shows just what the plant would.
void Impostors::repaint(Impostor& impostor, const Lens& lens, const osg::Vec2& values) const {
    const PlantDrawable& figure = *impostor.figure;
    const osg::Vec3 eye = lens.viewpoint.eye();
    const auto slope = static_cast<float>(lens.pixel_size() * coarseness_);
    impostor.centre = figure.bounds().center();
    impostor.forward = impostor.centre - eye;
    const float texel = impostor.forward.normalize() * slope;
    osg::Vec3 right = impostor.forward ^ osg::Y_AXIS;
    if (right.normalize() == 0) right = osg::X_AXIS;
    const osg::Vec3 up = right ^ impostor.forward;
    impostor.painting = std::make_shared<const Painting>(
        paint(figure.pieces(), figure.bounds(), {eye, right / slope, up / slope, impostor.forward, true},
              values, style_));
    impostor.right = right * texel;
    impostor.up = up * texel;
    impostor.mark = figure.mark();
    impostor.values = values;
    impostor.is_placed = false;
}

// The tallest first, which fills shelves best.
bool Impostors::place_all(std::vector<Impostor*> shown) {
    std::erase_if(shown, [](const Impostor* impostor) {
        return impostor->is_placed || impostor->painting->texels.empty();
    });
    std::ranges::stable_sort(shown, std::greater<>(),
                             [](const Impostor* impostor) { return impostor->painting->height; });
    return std::ranges::all_of(shown, [this](Impostor* impostor) {
        impostor->spot = atlas_.place(impostor->painting, impostor->spot);
        return impostor->is_placed = impostor->spot.has_value();
    });
}

void Impostors::forget() {
    impostors_.clear();
    atlas_.clear();
}

std::size_t Impostors::show(std::span<const Subject> subjects, const Lens& lens, const osg::Vec2& values,
                            const PaintingStyle& style, Threads& threads) {
    if (style.light.differs_visibly(style_.light) || style.with_leaves != style_.with_leaves) {
        forget();
        style_ = style;
    }
    constexpr double atlas_area = double{Atlas::side} * Atlas::side;
    double area = 0;
    double widest = 0;
    for (const auto& [plant, figure] : subjects) {
        if (plant >= impostors_.next_id()) impostors_.resize(index_of(plant) + 1);
        const double radius = figure->bounds().radius();
        const double pixels =
            2 * radius /
            (((lens.viewpoint.eye() - figure->bounds().center()).length() - radius / 2) * lens.pixel_size());
        area += pixels * pixels / 3;
        widest = std::max(widest, pixels);
    }
    std::vector<Impostor*> shown;
    for (const auto& [plant, figure] : subjects) shown.emplace_back(&impostors_[plant])->figure = figure;
    const double needed = std::max({1.0, std::sqrt(area / atlas_area), 2 * widest / Atlas::side});
    if (needed > coarseness_ || needed < coarseness_ / 2) coarseness_ = needed;

    std::size_t painted = 0;
    // A few tries are enough, short of so many plants that their borders alone fill the atlas.
    for (int tries = 0; tries < 4; ++tries) {
        std::vector<Impostor*> outdated = shown;
        std::erase_if(outdated,
                      [&](const Impostor* impostor) { return !is_outdated(*impostor, lens, values); });
        threads.run(outdated.size(), [&](std::size_t i) { repaint(*outdated[i], lens, values); });
        painted += outdated.size();
        if (place_all(shown)) break;
        atlas_.clear();
        for (Impostor& impostor : impostors_) {
            impostor.spot.reset();
            impostor.is_placed = false;
        }
        if (place_all(shown)) break;
        coarseness_ *= 1.5;
    }
    lay_cards(shown, lens.viewpoint.eye());
    return painted;
}

// The farthest first, since they are blended.
void Impostors::lay_cards(std::vector<Impostor*>& shown, const osg::Vec3& eye) {
    std::erase_if(shown, [](const Impostor* impostor) { return !impostor->is_placed; });
    std::ranges::stable_sort(shown, std::greater<>(),
                             [&](const Impostor* impostor) { return (impostor->centre - eye).length2(); });
    const osg::ref_ptr<osg::Vec3Array> corners = new osg::Vec3Array;
    const osg::ref_ptr<osg::Vec3Array> places = new osg::Vec3Array;
    for (const Impostor* impostor : shown) {
        const Painting& painting = *impostor->painting;
        const Atlas::Spot spot = impostor->spot.value_or(Atlas::Spot{});
        // Nearer along the lines of sight, or sloping ground would cut off the low branches.
        const float nearer =
            1 - 0.4F * impostor->figure->bounds().radius() / (impostor->centre - eye).length();
        for (const int corner : {0, 1, 2, 2, 1, 3}) {
            // To the middle of the border's texels, so that no neighbour in the atlas shows.
            const float x = corner % 2 == 0 ? 0.5F : static_cast<float>(painting.width) - 0.5F;
            const float y = corner < 2 ? 0.5F : static_cast<float>(painting.height) - 0.5F;
            const osg::Vec3 point = impostor->centre +
                                    impostor->right * (static_cast<float>(painting.left) + x) +
                                    impostor->up * (static_cast<float>(painting.bottom) + y);
            corners->push_back(eye + (point - eye) * nearer);
            const osg::Vec2 in_atlas(static_cast<float>(spot.x) + x, static_cast<float>(spot.y) + y);
            places->push_back({in_atlas / Atlas::side, static_cast<float>(impostor->figure->foot_height())});
        }
    }
    cards_->setVertexArray(corners);
    cards_->setTexCoordArray(0, places, osg::Array::BIND_PER_VERTEX);
    cards_->setPrimitiveSetList(
        {new osg::DrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(corners->size()))});
    cards_->setNodeMask(shown.empty() ? 0U : ~0U);
}

}  // namespace meristem::detail

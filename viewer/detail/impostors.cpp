#include <meristem/viewer/detail/impostors.h>
#include <meristem/viewer/detail/landscape.h>
#include <meristem/viewer/detail/shaders.h>

#include <osg/BlendFunc>
#include <osg/Depth>

#include <algorithm>
#include <atomic>

namespace meristem::detail {
namespace {

// The cosine of 3 degrees.
constexpr double same_side = 0.9986;
constexpr double same_scale = 1.2;
constexpr float same_exposure = 1.3F;

bool is_within(double ratio, double most) {
    return ratio < most && ratio > 1 / most;
}

// The nearest first, so that little is shaded and then hidden.
void sort_by_depth(std::vector<const WorldPart*>& pieces, const osg::Vec3& forward) {
    std::vector<std::pair<float, const WorldPart*>> keyed;
    keyed.reserve(pieces.size());
    for (const WorldPart* piece : pieces)
        keyed.emplace_back(std::max(-HUGE_VALF, piece->base * forward), piece);
    std::ranges::sort(keyed);
    std::ranges::transform(keyed, pieces.begin(), [](const auto& entry) { return entry.second; });
}

}  // namespace

Impostors::Impostors() : cards_(make_loose_geometry()) {
    cards_->setNodeMask(0);
    osg::StateSet& state = *cards_->getOrCreateStateSet();
    state.setAttribute(make_program("impostor.vert", "impostor.frag"));
    bind(state, Sampler::atlas, atlas_.texture());
    state.setAttributeAndModes(new osg::BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA));
    state.setAttribute(new osg::Depth(osg::Depth::LESS, 0, 1, false));
    set_layer(state, Layer::impostors);
}

bool Impostors::is_far_enough(const PlantDrawable& figure, const osg::Vec3d& eye) {
    return (eye - figure.bounds().center()).length() > 1.5 * figure.bounds().radius();
}

Impostors::Probes Impostors::probe(const PlantDrawable& figure, const Illumination& illumination) {
    constexpr std::size_t most_samples = 64;
    const std::span<const WorldPart> pieces = figure.pieces();
    const osg::Vec3 centre = figure.bounds().center();
    const std::size_t stride = pieces.size() / most_samples + 1;
    Probes probes;
    for (std::size_t i = 0; i < pieces.size(); i += stride) {
        if (!pieces[i].is_shown()) continue;
        const osg::Vec3& place = pieces[i].base;
        const shading::vec3 openness = illumination.sky().openness_at(shading::to_glm(place));
        const float sunlit =
            illumination.sunlit_surface(shading::to_glm(place), illumination.light().sun, openness);
        const std::size_t octant = (place.x() > centre.x() ? 1U : 0U) + (place.y() > centre.y() ? 2U : 0U) +
                                   (place.z() > centre.z() ? 4U : 0U);
        probes[octant] += osg::Vec2(openness.x, sunlit) * static_cast<float>(stride) /
                          static_cast<float>(figure.piece_count());
    }
    return probes;
}

bool Impostors::is_lit_otherwise(Impostor& impostor, const Illumination& illumination) {
    if (!is_within(illumination.light().exposure / impostor.exposure, same_exposure)) return true;
    if (std::exchange(impostor.probed, illumination.revision()) == illumination.revision()) return false;
    const Probes now = probe(*impostor.figure, illumination);
    float unlike = 0;
    for (std::size_t i = 0; i < now.size(); ++i) unlike += (now[i] - impostor.probes[i]).length();
    return unlike > 0.04F;
}

bool Impostors::is_outdated(Impostor& impostor, const Lens& lens) const {
    const PlantDrawable& figure = *impostor.figure;
    if (impostor.solid != figure.geometry().share() || figure.has_changed_enough_since(impostor.mark))
        return true;
    if ((style_.values - impostor.values).length() > 0.03F * (style_.values.y() - style_.values.x()))
        return true;
    const osg::Vec3d sight = osg::Vec3d(impostor.centre) - lens.viewpoint.eye();
    const osg::Vec3d former = impostor.centre - impostor.eye;
    const double scale =
        sight.length() * lens.pixel_size() * coarseness_ / (former.length() * impostor.right.length());
    return sight * former < same_side * sight.length() * former.length() || !is_within(scale, same_scale) ||
           is_lit_otherwise(impostor, *style_.illumination);
}

// In perspective, so that from this eye the cards show just what the plant would.
void Impostors::repaint(Impostor& impostor, const Lens& lens) const {
    const PlantDrawable& figure = *impostor.figure;
    const osg::BoundingBox& box = figure.bounds();
    const osg::Vec3 eye = lens.viewpoint.eye();
    const auto slope = static_cast<float>(lens.pixel_size() * coarseness_);
    const float spread = std::hypot(box.xMax() - box.xMin(), box.zMax() - box.zMin()) / 2;
    osg::Vec3 forward = box.center() - eye;
    // Upright, or its foot would be in the ground.
    if (forward.y() > 0 && std::hypot(forward.x(), forward.z()) > 1.3F * spread) forward.y() = 0;
    const float depth = forward.normalize();
    osg::Vec3 right = forward ^ osg::Y_AXIS;
    if (right.normalize() == 0) right = osg::X_AXIS;
    const osg::Vec3 up = right ^ forward;

    const bool has_trunk = figure.geometry().share() == Solid::stout_wood;
    const float parting =
        has_trunk ? (osg::Vec3(figure.foot().x(), box.center().y(), figure.foot().z()) - eye) * forward
                  : HUGE_VALF;
    std::array<std::vector<const WorldPart*>, 2> layers;
    for (const WorldPart& piece : figure.pieces()) {
        if (!piece.is_shown() || figure.geometry().takes(piece) ||
            (piece.form == Form::blade && !style_.with_leaves))
            continue;
        layers[(piece.base - eye) * forward > parting ? 1 : 0].push_back(&piece);
    }
    // Nearer than the middle, or sloping ground would cut off the low branches.
    impostor.cards[0].depth = has_trunk
                                  ? parting - 0.3F * spread
                                  : depth - 0.4F * std::lerp(spread, box.radius(), std::abs(forward.y()));
    impostor.cards[1].depth = parting + 0.3F * spread;
    for (std::size_t layer = 0; layer < layers.size(); ++layer) {
        if (figure.piece_size() > 2 * depth * slope) sort_by_depth(layers[layer], forward);
        Painting painting =
            paint(figure, layers[layer], {eye, right / slope, up / slope, forward, true}, style_);
        impostor.cards[layer].painting =
            painting.texels.empty() ? nullptr : std::make_shared<const Painting>(std::move(painting));
        impostor.cards[layer].is_placed = false;
    }
    const Illumination& illumination = *style_.illumination;
    impostor = {&figure,
                figure.geometry().share(),
                impostor.cards,
                figure.mark(),
                style_.values,
                illumination.light().exposure,
                probe(figure, illumination),
                illumination.revision(),
                eye,
                box.center(),
                forward,
                right * slope,
                up * slope};
}

// The tallest first, which fills shelves best.
bool Impostors::place_all(std::span<Impostor* const> shown) {
    std::vector<Card*> waiting;
    for (Impostor* impostor : shown) {
        for (Card& card : impostor->cards) {
            if (card.painting && !card.is_placed) waiting.push_back(&card);
        }
    }
    std::ranges::stable_sort(waiting, std::greater<>(),
                             [](const Card* card) { return card->painting->height; });
    return std::ranges::all_of(waiting, [this](Card* card) {
        card->spot = atlas_.place(card->painting, card->spot);
        return card->is_placed = card->spot.has_value();
    });
}

void Impostors::forget() {
    impostors_.clear();
    atlas_.clear();
}

void Impostors::choose_coarseness(std::span<const Subject> subjects, const Lens& lens) {
    constexpr double atlas_area = double{Atlas::side} * Atlas::side;
    double area = 0;
    double widest = 0;
    for (const auto& [plant, figure] : subjects) {
        const double radius = figure->bounds().radius();
        const double pixels =
            2 * radius /
            (((lens.viewpoint.eye() - figure->bounds().center()).length() - radius / 2) * lens.pixel_size());
        area += pixels * pixels / 3;
        widest = std::max(widest, pixels);
    }
    const double needed = std::max({1.0, std::sqrt(area / atlas_area), 2 * widest / Atlas::side});
    if (needed > coarseness_ || needed < coarseness_ / 2) coarseness_ = needed;
}

std::size_t Impostors::show(std::span<const Subject> subjects, const Lens& lens, const PaintingStyle& style,
                            Threads& threads) {
    if (style.daylight.differs_visibly(style_.daylight) || style.with_leaves != style_.with_leaves ||
        style.metre != style_.metre) {
        forget();
        style_ = style;
    }
    style_.illumination = style.illumination;
    style_.values = style.values;
    for (const auto& [plant, figure] : subjects)
        impostors_.resize(std::max(impostors_.size(), index_of(plant) + 1));
    std::vector<Impostor*> shown;
    for (const auto& [plant, figure] : subjects) shown.emplace_back(&impostors_[plant])->figure = figure;
    choose_coarseness(subjects, lens);

    std::atomic<std::size_t> painted = 0;
    // A few tries are enough, short of so many plants that their borders alone fill the atlas.
    for (int tries = 0; tries < 4; ++tries) {
        threads.run(shown.size(), [&](std::size_t i) {
            if (!is_outdated(*shown[i], lens)) return;
            repaint(*shown[i], lens);
            ++painted;
        });
        if (place_all(shown)) break;
        atlas_.clear();
        for (Impostor& impostor : impostors_) {
            for (Card& card : impostor.cards) card = {card.painting, std::nullopt, false, card.depth};
        }
        if (place_all(shown)) break;
        coarseness_ *= 1.5;
    }
    lay_cards(shown, lens.viewpoint.eye());
    return painted;
}

// The farthest first, since they are blended.
void Impostors::lay_cards(std::span<Impostor* const> shown, const osg::Vec3& eye) {
    std::vector<std::pair<const Impostor*, const Card*>> laid;
    for (const Impostor* impostor : shown) {
        for (const Card& card : impostor->cards) {
            if (card.is_placed) laid.emplace_back(impostor, &card);
        }
    }
    std::ranges::stable_sort(laid, std::greater<>(), [&](const auto& entry) {
        const auto& [impostor, card] = entry;
        return (impostor->centre - eye).length() + card->depth -
               (impostor->centre - impostor->eye) * impostor->forward;
    });
    const osg::ref_ptr<osg::Vec3Array> corners = new osg::Vec3Array;
    const osg::ref_ptr<osg::Vec4Array> places = new osg::Vec4Array;
    const osg::ref_ptr<osg::Vec3Array> centres = new osg::Vec3Array;
    for (const auto& [impostor, card] : laid) {
        const Painting& painting = *card->painting;
        const Atlas::Spot spot = card->spot.value_or(Atlas::Spot{});
        const float depth = (impostor->centre - impostor->eye) * impostor->forward;
        // About the slope of the tone curve in its middle.
        const float gain = std::pow(style_.illumination->light().exposure / impostor->exposure, 0.55F);
        for (const int corner : {0, 1, 2, 2, 1, 3}) {
            // To the middle of the border's texels, so that no neighbour in the atlas shows.
            const float x = corner % 2 == 0 ? 0.5F : static_cast<float>(painting.width) - 0.5F;
            const float y = corner < 2 ? 0.5F : static_cast<float>(painting.height) - 0.5F;
            const osg::Vec3 point =
                impostor->eye +
                (impostor->forward + impostor->right * (static_cast<float>(painting.left) + x) +
                 impostor->up * (static_cast<float>(painting.bottom) + y)) *
                    depth;
            corners->push_back(eye + (point - eye) * (card->depth / depth));
            places->push_back({(static_cast<float>(spot.x) + x) / Atlas::side,
                               (static_cast<float>(spot.y) + y) / Atlas::side, impostor->figure->foot().y(),
                               gain});
            centres->push_back(impostor->centre);
        }
    }
    cards_->setVertexArray(corners);
    cards_->setTexCoordArray(0, places, osg::Array::BIND_PER_VERTEX);
    cards_->setTexCoordArray(1, centres, osg::Array::BIND_PER_VERTEX);
    cards_->setPrimitiveSetList(
        {new osg::DrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(corners->size()))});
    cards_->setNodeMask(laid.empty() ? 0U : ~0U);
}

}  // namespace meristem::detail

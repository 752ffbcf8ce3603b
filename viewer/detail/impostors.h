#pragma once

#include <meristem/framework/detail/base/threads.h>
#include <meristem/viewer/detail/atlas.h>
#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/plant_drawable.h>

#include <osg/Geometry>

namespace meristem::detail {

/// Far plants, each as a painting on a card that faces the eye. One is painted again only when its plant has
/// changed enough, or is seen from a noticeably different side or distance.
class Impostors {
public:
    using Subject = std::pair<PlantId, const PlantDrawable*>;

    Impostors();

    [[nodiscard]] osg::Node* node() const { return cards_; }

    /// A card cannot stand in for a plant that the eye is in, or next to.
    [[nodiscard]] static bool is_far_enough(const PlantDrawable& figure, const osg::Vec3d& eye);

    /// Shows these and no others, and returns how many it had to paint.
    std::size_t show(std::span<const Subject> subjects, const Lens& lens, const osg::Vec2& values,
                     const PaintingStyle& style, Threads& threads);
    /// Has every one painted anew.
    void forget();

private:
    struct Impostor {
        const PlantDrawable* figure = nullptr;  ///< Valid within `show`.
        std::shared_ptr<const Painting> painting;
        std::optional<Atlas::Spot> spot;
        bool is_placed = false;
        PlantDrawable::Mark mark{};
        osg::Vec2 values;
        osg::Vec3 centre;
        osg::Vec3 forward;
        osg::Vec3 right;  ///< One texel long, as is `up`.
        osg::Vec3 up;
    };

    [[nodiscard]] bool is_outdated(const Impostor& impostor, const Lens& lens, const osg::Vec2& values) const;
    void repaint(Impostor& impostor, const Lens& lens, const osg::Vec2& values) const;
    bool place_all(std::vector<Impostor*> shown);
    void lay_cards(std::vector<Impostor*>& shown, const osg::Vec3& eye);

    Atlas atlas_;
    PaintingStyle style_;
    IdVector<PlantId, Impostor> impostors_;
    double coarseness_ = 1.0;  ///< Pixels for each texel; more than 1 if the atlas would overflow.
    osg::ref_ptr<osg::Geometry> cards_ = new osg::Geometry;
};

}  // namespace meristem::detail

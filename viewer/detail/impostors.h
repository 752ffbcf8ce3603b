#pragma once

#include <meristem/framework/detail/base/threads.h>
#include <meristem/viewer/detail/atlas.h>
#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/plant_drawable.h>

#include <osg/Geometry>

namespace meristem::detail {

/// Far plants, each as a painting on a card that faces the eye. Where the stout wood stays geometry, the rest
/// of the crown is on two cards, one in front of the trunk and one behind it. A plant is painted again only
/// when it or its light has changed enough, or it is seen from a noticeably different side or distance.
class Impostors {
public:
    using Subject = std::pair<PlantId, const PlantDrawable*>;

    Impostors();

    [[nodiscard]] osg::Node* node() const { return cards_; }

    /// A card cannot stand in for a plant that the eye is in, or next to.
    [[nodiscard]] static bool is_far_enough(const PlantDrawable& figure, const osg::Vec3d& eye);

    /// Shows these and no others, and returns how many it had to paint.
    std::size_t show(std::span<const Subject> subjects, const Lens& lens, const PaintingStyle& style,
                     Threads& threads);
    /// Has every one painted anew.
    void forget();

private:
    /// The sky's light and the sun's, in parts of a plant's box.
    using Probes = std::array<osg::Vec2, 8>;

    struct Card {
        std::shared_ptr<const Painting> painting;  ///< Null if there is nothing on it.
        std::optional<Atlas::Spot> spot;
        bool is_placed = false;
        float depth = 0;  ///< From the eye that it was painted for.
    };

    struct Impostor {
        const PlantDrawable* figure = nullptr;  ///< Valid within `show`.
        std::optional<Solid> solid;             ///< What was left out; nothing until it is painted.
        std::array<Card, 2> cards;
        PlantDrawable::Mark mark{};
        osg::Vec2 values;
        float exposure = 1;
        Probes probes;
        std::size_t probed = 0;  ///< The revision of the light that they last agreed with.
        osg::Vec3 eye;
        osg::Vec3 centre;
        osg::Vec3 forward;
        osg::Vec3 right;  ///< One texel long at unit depth, as is `up`.
        osg::Vec3 up;
    };

    [[nodiscard]] static Probes probe(const PlantDrawable& figure, const Illumination& illumination);
    [[nodiscard]] static bool is_lit_otherwise(Impostor& impostor, const Illumination& illumination);
    [[nodiscard]] bool is_outdated(Impostor& impostor, const Lens& lens) const;
    void repaint(Impostor& impostor, const Lens& lens) const;
    void choose_coarseness(std::span<const Subject> subjects, const Lens& lens);
    bool place_all(std::span<Impostor* const> shown);
    void lay_cards(std::span<Impostor* const> shown, const osg::Vec3& eye);

    Atlas atlas_;
    PaintingStyle style_;
    IdVector<PlantId, Impostor> impostors_;
    double coarseness_ = 1.0;  ///< Pixels for each texel; more than 1 if the atlas would overflow.
    osg::ref_ptr<osg::Geometry> cards_;
};

}  // namespace meristem::detail

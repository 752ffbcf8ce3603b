#pragma once

#include <meristem/viewer/detail/debris.h>
#include <meristem/viewer/detail/illumination.h>
#include <meristem/viewer/detail/part_groups.h>
#include <meristem/viewer/detail/undergrowth.h>

namespace meristem::detail {

/// What surrounds the plants: the sky, the ground with what grows and lies on it, and a cutaway of the soil.
class Outdoors {
public:
    struct Subject {
        const Terrain& terrain;
        std::span<const PlantDrawable* const> plants;
        osg::BoundingBox bounds;
        float tallest = 1;
        const Illumination& illumination;
    };

    Outdoors();

    [[nodiscard]] osg::Group* node() const { return node_; }
    void show(const Subject& subject, const Lens& lens, const FrameSettings& settings);
    void forget() { landscape_.forget(); }

    /// As of the last frame.
    [[nodiscard]] bool shows_undergrowth() const { return undergrowth_.node()->getNumChildren() > 0; }

private:
    void cover_ground(appearance::Ground ground, const Subject& subject, const Lens& lens, float metre);
    /// False if there is no plant to cut through.
    bool cut_soil(const Subject& subject, const Lens& lens);
    void lay_contacts(const Subject& subject, const Lens& lens);

    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    osg::ref_ptr<osg::Geometry> soil_face_ = make_loose_geometry();
    osg::ref_ptr<osg::Geometry> contacts_ = make_loose_geometry();
    Landscape landscape_;
    GroundMap map_;
    Undergrowth undergrowth_;
    Debris debris_;
    PartGroups debris_parts_;
    shading::TextureStore textures_;
    std::optional<std::size_t> mapped_revision_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/viewer/detail/landscape.h>
#include <meristem/viewer/detail/sky_light.h>

#include <osg/Image>

namespace meristem::detail {

/// What the plants mean to the ground, on the columns of the SkyLight's grid.
class GroundMap {
public:
    /// Each from 0 to 1.
    struct Place {
        float sky = 1;           ///< The share that it sees.
        float summer_light = 1;  ///< The same with all trees in leaf, which decides what grows there.
        float needles = 0;       ///< Their share of the litter.
    };

    /// Shaders find it in the state.
    void update(const SkyLight& sky, std::span<const PlantDrawable* const> plants, const Landscape& landscape,
                bool with_leaves, osg::StateSet& state);

    [[nodiscard]] Place at(float x, float z) const;
    /// The share of the trees that have no leaves, by the ground that they cover.
    [[nodiscard]] float bare_share() const { return bare_share_; }

private:
    template <class Visit>
    void for_each_under(const PlantDrawable& plant, Visit visit);

    SkyLight::Grid grid_;
    std::vector<shading::vec3> places_;
    float bare_share_ = 0;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/base/threads.h>
#include <meristem/viewer/detail/painter.h>
#include <meristem/viewer/detail/plant_drawable.h>

#include <osg/StateSet>
#include <osg/Texture2D>

namespace meristem::detail {

/// The shadows of a crowded picture, as one texture on the ground. Each figure's is painted once, and again
/// only when it has changed enough.
class GroundShade {
public:
    /// The ground's shaders find it in this state.
    explicit GroundShade(osg::StateSet& state);

    /// A figure keeps its place in the list from call to call.
    void show(std::span<const PlantDrawable* const> figures, const PaintingStyle& style, Threads& threads);
    /// Has every shadow painted anew.
    void forget() { extent_ = 0; }
    void hide();

private:
    static constexpr int side = 1024;

    struct Shadow {
        Painting painting;
        PlantDrawable::Mark mark{};
    };

    /// Moves the texture if the shadows have outgrown it, or it is much too large.
    void cover(std::span<const PlantDrawable* const> figures);
    [[nodiscard]] Projection projection_for(const PlantDrawable& figure) const;
    void add(const Painting& painting, std::int32_t sign);

    osg::ref_ptr<osg::Image> image_ = new osg::Image;
    osg::ref_ptr<osg::Uniform> area_ = new osg::Uniform("shade_area", osg::Vec3());
    PaintingStyle style_;
    osg::Vec2 corner_;
    float extent_ = 0;
    std::vector<std::optional<Shadow>> shadows_;
    std::vector<std::int32_t> layers_;  ///< The sum of the shadows' alphas in each texel.
};

}  // namespace meristem::detail

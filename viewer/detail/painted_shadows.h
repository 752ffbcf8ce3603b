#pragma once

#include <meristem/framework/detail/base/threads.h>
#include <meristem/viewer/detail/plant_drawable.h>
#include <meristem/viewer/detail/raster.h>

#include <osg/StateSet>
#include <osg/Texture2D>

namespace meristem::detail {

/// The depth of a crowded picture as the sun sees it, painted without OpenGL. Only the tiles round a figure
/// that has changed enough are painted again. The ground gets a softened copy.
class PaintedShadows {
public:
    /// Shaders find it in this state.
    explicit PaintedShadows(osg::StateSet& state);

    /// A figure keeps its place in the list from call to call. True if anything was painted.
    bool show(std::span<const PlantDrawable* const> figures, const osg::Vec3& sun, bool with_leaves,
              Threads& threads);
    /// Has every shadow painted anew.
    void forget() { raster_ = {}; }

    /// 1 or 0, as shadows.glsl's function gives it on average.
    [[nodiscard]] float sunlit_surface(const osg::Vec3& place, const osg::Vec3& normal) const;

private:
    static constexpr int tile_side = 32;

    struct Caster {
        PlantDrawable::Mark mark{};
        osg::BoundingBox area;  ///< In tiles.
    };

    /// Depends on the figures' bounds alone, and changes in steps.
    [[nodiscard]] Raster raster_for(std::span<const PlantDrawable* const> figures) const;
    void start(const Raster& raster);
    [[nodiscard]] osg::BoundingBox tiles_under(const PlantDrawable& figure) const;
    [[nodiscard]] std::vector<std::size_t> tiles_in(const osg::BoundingBox& area) const;
    [[nodiscard]] std::size_t tile_at(int column, int row) const;
    [[nodiscard]] bool is_clear_of(const WorldPart& piece, std::span<const std::uint8_t> is_dirty) const;
    [[nodiscard]] std::uint16_t& depth_at(int column, int row) const;
    void paint(const PlantDrawable& figure, std::span<const std::uint8_t> is_dirty) const;
    void soften(int left, int bottom) const;

    osg::ref_ptr<osg::StateSet> state_;
    osg::ref_ptr<osg::Image> depths_ = new osg::Image;
    osg::ref_ptr<osg::Image> shade_ = new osg::Image;
    osg::ref_ptr<osg::Texture2D> depth_texture_;
    osg::ref_ptr<osg::Texture2D> shade_texture_;
    osg::Vec3 sun_;
    bool with_leaves_ = true;
    Raster raster_;
    std::vector<std::optional<Caster>> casters_;
};

}  // namespace meristem::detail

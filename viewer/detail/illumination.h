#pragma once

#include <meristem/viewer/detail/frame_settings.h>
#include <meristem/viewer/detail/painted_shadows.h>
#include <meristem/viewer/detail/shadow_map.h>
#include <meristem/viewer/detail/shared_shading.h>
#include <meristem/viewer/detail/sky_light.h>

namespace meristem::detail {

/// The light in a picture: the sun and its shadows, the sky's light among the plants, the haze, and the
/// exposure that suits the eye's place. The shaders and the painter both take theirs from here.
class Illumination {
public:
    enum class Shadows : std::uint8_t { none, drawn, painted };

    struct Subject {
        std::span<const PlantDrawable* const> casters;  ///< Of painted shadows.
        std::span<const PlantDrawable* const> plants;
        osg::BoundingBox bounds;
        Shadows shadows = Shadows::none;
        bool is_crowded = false;
        bool shows_values = false;  ///< Then nothing may be so dark that its colour is lost.
    };

    /// Shaders find it in this state.
    explicit Illumination(osg::StateSet& state)
        : state_(&state), shadow_map_(state), painted_(state), sky_(state) {}

    void show(const Subject& subject, const Lens& lens, const FrameSettings& settings, Threads& threads);
    void forget();

    [[nodiscard]] ShadowMap& shadow_map() { return shadow_map_; }
    [[nodiscard]] const SkyLight& sky() const { return sky_; }
    [[nodiscard]] const shading::Light& light() const { return light_; }
    /// Both count the times that something was worked out anew.
    [[nodiscard]] std::size_t sky_revision() const { return sky_revision_; }
    [[nodiscard]] std::size_t revision() const { return sky_revision_ + shadow_revision_; }

    /// As shadows.glsl's function, but blind to drawn shadows.
    [[nodiscard]] float sunlit_surface(const shading::vec3& place, const shading::vec3& normal,
                                       const shading::vec3& openness) const;
    /// How level ground of this reflectance looks, so many times the scenery's scale away.
    [[nodiscard]] osg::Vec3 far_ground(const shading::vec3& albedo, float away) const;

private:
    [[nodiscard]] float sky_round(const osg::Vec3& eye) const;
    void set_air(const FrameSettings& settings, float sky_at_eye);

    osg::ref_ptr<osg::StateSet> state_;
    ShadowMap shadow_map_;
    PaintedShadows painted_;
    SkyLight sky_;
    shading::Light light_{};
    osg::Vec3 haze_;  ///< As in air.glsl.
    osg::Vec3 haze_colour_;
    bool paints_on_plants_ = false;
    std::size_t sky_revision_ = 0;
    std::size_t shadow_revision_ = 0;
};

}  // namespace meristem::detail

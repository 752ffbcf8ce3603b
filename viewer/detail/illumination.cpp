#include <meristem/viewer/detail/illumination.h>
#include <meristem/viewer/detail/shaders.h>

namespace meristem::detail {

using shading::to_glm;
using shading::to_osg;
using shading::vec3;

void Illumination::forget() {
    shadow_map_.outdate();
    painted_.forget();
    sky_.forget();
}

// Over a few paces, so that the exposure does not flicker on a walk.
float Illumination::sky_round(const osg::Vec3& eye) const {
    const SkyLight::Grid& grid = sky_.grid();
    const vec3 half = vec3(grid.size) * grid.cell / 2.0F;
    const vec3 beyond = shading::max(shading::abs(to_glm(eye) - grid.corner - half) - half, 0.0F);
    float sum = 0;
    for (int x = -2; x <= 2; ++x) {
        for (int z = -2; z <= 2; ++z)
            sum += sky_.openness_at(to_glm(eye) + vec3(x, 0, z) * 2.0F * grid.cell).x;
    }
    return std::lerp(sum / 25, 1.0F, std::fmin(shading::length(beyond) / (4 * grid.cell), 1.0F));
}

// Under trees the eye opens: the sky pales, and the air between the trunks shows.
void Illumination::set_air(const FrameSettings& settings, float sky_at_eye) {
    constexpr float in_the_open = 0.55F;
    const Daylight& day = settings.light;
    const float opening = std::clamp(std::pow(0.85F / std::max(sky_at_eye, 0.01F), 0.55F), 1.0F, 3.2F);
    const float shelter = 1 - 1 / opening;
    light_.exposure = in_the_open * opening;
    const auto paled = [&](const osg::Vec3& colour) { return colour + (day.cloud - colour) * shelter; };
    haze_colour_ =
        osg::componentMultiply(day.horizon, osg::Vec3(1, 1, 1) - osg::Vec3(0.26F, 0.24F, 0.36F) * shelter);
    haze_ = {settings.haze, settings.haze * shelter * 0.009F / static_cast<float>(settings.setting.metre),
             1 - 0.55F / std::max(settings.haze, 0.7F)};
    for (const auto& [name, value] : {std::pair{"sun", day.sun},
                                      {"disc", day.disc},
                                      {"sunlight", day.sunlight},
                                      {"from_below", day.from_below},
                                      {"from_above", day.from_above},
                                      {"canopy_glow", day.canopy_glow},
                                      {"horizon", paled(day.horizon)},
                                      {"zenith", paled(day.zenith)},
                                      {"cloud", day.cloud},
                                      {"haze", haze_},
                                      {"haze_colour", haze_colour_}})
        set_uniform(*state_, name, value);
    for (const auto& [name, value] :
         {std::pair{"night", day.night}, {"exposure", light_.exposure}, {"least_sky", light_.least_sky}})
        set_uniform(*state_, name, value);
    set_define(*state_, "STARS", day.night > 0);
}

void Illumination::show(const Subject& subject, const Lens& lens, const FrameSettings& settings,
                        Threads& threads) {
    const Daylight& day = settings.light;
    if (sky_.show(subject.plants, settings.with_leaves, !subject.is_crowded, threads)) ++sky_revision_;
    if (subject.shadows == Shadows::drawn) {
        shadow_map_.show(subject.bounds, day.sun);
    } else {
        shadow_map_.hide();
    }
    const bool is_painted = subject.shadows == Shadows::painted;
    if (is_painted && painted_.show(subject.casters, day.sun, settings.with_leaves, threads))
        ++shadow_revision_;
    const bool falls_on_plants =
        subject.shadows != Shadows::none && (settings.quality != Quality::low || subject.is_crowded);
    const bool paints_on_plants = is_painted && falls_on_plants;
    if (std::exchange(paints_on_plants_, paints_on_plants) != paints_on_plants) ++shadow_revision_;
    set_define(*state_, "PAINTED_SHADOWS", is_painted);
    state_->setDefine("SHADOW_TAPS",
                      !falls_on_plants ? "0" : (settings.quality == Quality::high ? "4" : "1"));

    light_ = {to_glm(day.sun),
              to_glm(day.sunlight),
              to_glm(day.from_below),
              to_glm(day.from_above),
              to_glm(day.canopy_glow),
              1,
              subject.shows_values ? 0.6F : 0};
    // In a program's own scene, the rest would not brighten with the plants.
    const bool adapts = subject.shadows != Shadows::none;
    set_air(settings, adapts ? std::max(sky_round(lens.viewpoint.eye()), light_.least_sky) : 1);
}

float Illumination::sunlit_surface(const vec3& place, const vec3& normal, const vec3& openness) const {
    const float share =
        paints_on_plants_ ? painted_.sunlit_surface(to_osg(place), to_osg(normal)) : openness.x * openness.x;
    return std::max(share, light_.least_sky / 2);
}

osg::Vec3 Illumination::far_ground(const vec3& albedo, float away) const {
    const float depth = std::max(away * haze_.x() - 1.8F, 0.0F) / 16;
    return to_osg(shading::mix(light_.toned(light_.lit_solid(albedo, {0, 1, 0}, {1, 0, 0}, 1)),
                               to_glm(haze_colour_), haze_.z() * depth / (haze_.z() + depth)));
}

}  // namespace meristem::detail

#include <meristem/viewer/detail/daylight.h>

#include <osg/Quat>

#include <algorithm>
#include <array>
#include <cmath>

namespace meristem::detail {
namespace {

struct SkyAt {
    float height;  ///< The sine of the sun's elevation.
    osg::Vec3 sunlight;
    osg::Vec3 from_above;
    osg::Vec3 horizon;
    osg::Vec3 zenith;
};

constexpr float sun_over_sky = 2.6F;

// The sun hands over to the moon where neither gives any light.
constexpr float handover = -0.06F;
const std::array<SkyAt, 6> skies{{
    {-0.25F, {0.10F, 0.14F, 0.24F}, {0.035F, 0.05F, 0.11F}, {0.11F, 0.14F, 0.24F}, {0.02F, 0.04F, 0.12F}},
    {handover, {0, 0, 0}, {0.15F, 0.14F, 0.24F}, {0.62F, 0.42F, 0.42F}, {0.13F, 0.17F, 0.38F}},
    {0.03F, {0.95F, 0.42F, 0.16F}, {0.28F, 0.26F, 0.34F}, {0.96F, 0.68F, 0.48F}, {0.28F, 0.38F, 0.66F}},
    {0.2F, {1.15F, 0.80F, 0.46F}, {0.42F, 0.44F, 0.52F}, {0.93F, 0.85F, 0.76F}, {0.37F, 0.54F, 0.82F}},
    {0.5F, {1.10F, 1.02F, 0.86F}, {0.52F, 0.57F, 0.66F}, {0.80F, 0.87F, 0.92F}, {0.33F, 0.53F, 0.83F}},
    {1.0F, {1.10F, 1.05F, 0.92F}, {0.52F, 0.57F, 0.66F}, {0.80F, 0.87F, 0.92F}, {0.33F, 0.53F, 0.83F}},
}};

osg::Vec3 way_to_sun(double hour, double bearing) {
    const double angle = osg::DegreesToRadians(15 * (hour - 12));
    const double latitude = osg::DegreesToRadians(33.0);
    return osg::Quat(osg::DegreesToRadians(bearing), osg::Y_AXIS) *
           osg::Vec3d(std::sin(angle), std::cos(angle) * std::cos(latitude),
                      std::cos(angle) * std::sin(latitude));
}

}  // namespace

Daylight::Daylight(double hour, double bearing) : Daylight(way_to_sun(hour, bearing)) {}

Daylight::Daylight(const osg::Vec3& to_sun) {
    const float height = std::clamp(to_sun.y(), skies.front().height, 0.999F);
    const auto* const above = std::ranges::upper_bound(skies, height, {}, &SkyAt::height);
    const SkyAt& below = *std::prev(above);
    const float share = (height - below.height) / (above->height - below.height);
    const auto blend = [&](osg::Vec3 SkyAt::*part) {
        return below.*part * (1 - share) + above->*part * share;
    };
    sunlight = blend(&SkyAt::sunlight) * sun_over_sky;
    from_above = blend(&SkyAt::from_above);
    horizon = blend(&SkyAt::horizon);
    zenith = blend(&SkyAt::zenith);
    from_below = osg::componentMultiply(from_above, {0.58F, 0.53F, 0.36F});
    canopy_glow =
        osg::componentMultiply(sunlight * std::max(height, 0.2F) + from_above, {0.2F, 0.21F, 0.09F});
    cloud = horizon * 0.85F + blend(&SkyAt::sunlight) * 0.24F;
    night = std::clamp((handover - height) / (handover - skies.front().height), 0.0F, 1.0F);

    disc = height > handover ? to_sun : osg::Vec3(-to_sun.x(), -to_sun.y(), to_sun.z() * -0.4F);
    disc.normalize();
    sun = {disc.x(), std::max(disc.y(), 0.18F), disc.z()};
    sun.normalize();
}

bool Daylight::differs_visibly(const Daylight& other) const {
    const float unlike = (sunlight - other.sunlight).length() + (from_above - other.from_above).length();
    return (sun - other.sun).length() > 0.04F || unlike > 0.06F * (sunlight + from_above).length();
}

}  // namespace meristem::detail

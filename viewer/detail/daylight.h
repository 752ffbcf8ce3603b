#pragma once

#include <meristem/framework/detail/base/blade_area.h>
#include <meristem/framework/lighting.h>

#include <osg/Vec3>

namespace meristem::detail {

/// The light at one hour. The shaders and the painter share it, so that a plant looks the same by either.
struct Daylight {
    explicit Daylight(double hour = Lighting().hour, double bearing = 0);
    explicit Daylight(const osg::Vec3& to_sun);

    /// Whether what was painted in the other light has to be painted again.
    [[nodiscard]] bool differs_visibly(const Daylight& other) const;

    /// The way to the sun, or by night the moon; never so low that shadows have no end.
    osg::Vec3 sun;
    osg::Vec3 disc;  ///< The way to where that is seen.
    /// @name Linear
    /// @{
    osg::Vec3 sunlight;
    osg::Vec3 from_below;
    osg::Vec3 from_above;
    osg::Vec3 through_leaves;
    /// @}
    /// @name As shown
    /// @{
    osg::Vec3 horizon;
    osg::Vec3 zenith;
    /// @}
    float night = 0;  ///< From 0 to 1.
};

/// The share of the sunlight that stands in for a shadow map where there is none.
inline constexpr float unmapped_sunlight = 0.82F;

/// The mean darkening by furrows and by bands of full strength, and the share of a blade that the deepest
/// lobes take away.
inline constexpr float mean_furrow = 0.35F;
inline constexpr float mean_band = 0.2F;
inline constexpr float mean_gap = static_cast<float>(share_between_lobes);

}  // namespace meristem::detail

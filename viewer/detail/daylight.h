#pragma once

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
    osg::Vec3 canopy_glow;  ///< What leaves scatter into their own shade.
    /// @}
    /// @name As shown
    /// @{
    osg::Vec3 horizon;
    osg::Vec3 zenith;
    osg::Vec3 cloud;
    /// @}
    float night = 0;  ///< From 0 to 1.
};

}  // namespace meristem::detail

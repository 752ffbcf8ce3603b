#pragma once

#include <osg/Vec3>

// Shared by the shaders and the painter, so that a plant looks the same by either.
namespace meristem::detail::lighting {

inline const osg::Vec3 sun(-0.42F, 0.76F, 0.496F);  ///< The way to it.
inline const osg::Vec3 sunlight(0.95F, 0.9025F, 0.779F);
inline const osg::Vec3 from_below(0.30F, 0.30F, 0.24F);
inline const osg::Vec3 from_above(0.52F, 0.57F, 0.66F);
inline const osg::Vec3 through_leaves(1.0F, 1.0F, 0.75F);

/// The mean darkening by furrows and by bands of full strength, and the share of a blade that the deepest
/// lobes take away.
inline constexpr float mean_furrow = 0.35F;
inline constexpr float mean_band = 0.2F;
inline constexpr float mean_gap = 0.363F;

}  // namespace meristem::detail::lighting

#pragma once

#include <meristem/framework/sketch.h>
#include <meristem/viewer/detail/frame_settings.h>

#include <osg/Program>
#include <osg/StateSet>
#include <osg/ref_ptr>

namespace meristem::detail {

/// The per-instance vertex attributes take this index and the ten after it, in the order of Lane.
inline constexpr unsigned first_instance_attribute = 5;
/// The texture units of GroundShade and ShadowMap.
inline constexpr unsigned shade_unit = 1;
inline constexpr unsigned shadow_map_unit = 2;

void set_weather_uniforms(osg::StateSet& state, const FrameSettings& settings, const Wind& wind);

[[nodiscard]] osg::ref_ptr<osg::Program> part_program(Form form);
/// The same parts, for the shadow map.
[[nodiscard]] osg::ref_ptr<osg::Program> depth_program(Form form);
[[nodiscard]] osg::ref_ptr<osg::Program> sheet_program(bool for_shadow_map);
[[nodiscard]] osg::ref_ptr<osg::Program> impostor_program();
[[nodiscard]] osg::ref_ptr<osg::Program> landscape_program();
/// The sky, and level ground if that is wanted, on a triangle that covers the screen.
[[nodiscard]] osg::ref_ptr<osg::Program> backdrop_program(bool with_ground);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/sketch.h>

#include <osg/Program>
#include <osg/ref_ptr>

namespace meristem::detail {

/// The per-instance vertex attributes take this index and the nine after it, in the order of Lane.
inline constexpr unsigned first_instance_attribute = 6;

[[nodiscard]] osg::ref_ptr<osg::Program> part_program(Form form);
/// The same parts, flattened along the sunlight onto the ground.
[[nodiscard]] osg::ref_ptr<osg::Program> shadow_program(Form form);
/// Sky and ground, on a triangle that covers the screen.
[[nodiscard]] osg::ref_ptr<osg::Program> backdrop_program();

}  // namespace meristem::detail

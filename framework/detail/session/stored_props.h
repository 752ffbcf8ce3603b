#pragma once

#include <meristem/framework/sketch.h>

// Version 1 of the format has no Form::cylinder, so one is stored as a tube with a mark.
namespace meristem::detail {

[[nodiscard]] std::vector<Part> props_to_store(std::vector<Part> props);
/// A tube without the mark is a cylinder too, if the scene has just that cylinder.
[[nodiscard]] std::vector<Part> restored_props(std::vector<Part> stored, const std::vector<Part>& of_scene);

}  // namespace meristem::detail

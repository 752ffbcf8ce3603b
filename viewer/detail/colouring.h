#pragma once

#include <meristem/framework/detail/base/colour_scale.h>
#include <meristem/framework/world.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace meristem::detail {

/// In place of an attribute: the last tick whose change set listed the limb. No attribute can have this name.
inline constexpr const char* what_changed = "what changed";

/// Has change sets report what the colours depend on. Throws InvalidInput for an unknown name.
void prepare_colouring(World& world, const std::string& name);

/// Nothing if the limb lacks the attribute. An age is given less the present time, so that it stays true.
[[nodiscard]] std::optional<double> colouring_value(const World& world, const Limb& limb,
                                                    const std::string& name);
/// What to add to those values.
[[nodiscard]] double colouring_offset(const World& world, const std::string& name);

}  // namespace meristem::detail

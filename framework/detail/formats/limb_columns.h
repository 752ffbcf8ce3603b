#pragma once

#include <meristem/framework/detail/engine/world_state.h>

#include <set>
#include <string>

namespace meristem::detail {

/// The attributes that any living limb has, other than length and radius.
[[nodiscard]] std::set<std::string> other_attributes(const WorldState& world);

/// For an attribute whose own name a format's readers cannot take: "limb_" comes before it, as often as it
/// takes to differ from all the others.
[[nodiscard]] std::string prefixed_attribute(std::string name, const std::set<std::string>& attributes);

}  // namespace meristem::detail

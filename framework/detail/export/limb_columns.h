#pragma once

#include <meristem/framework/detail/tick/world_state.h>

#include <set>
#include <string>

namespace meristem::detail {

/// The attributes that any living limb has, other than length and radius.
[[nodiscard]] std::set<std::string> other_attributes(const WorldState& world);

}  // namespace meristem::detail

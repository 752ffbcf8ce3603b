#pragma once

#include <meristem/framework/appearance.h>
#include <meristem/framework/detail/scene/parameters.h>

namespace meristem::detail {

/// Changes what the node states. Throws InvalidInput.
void read_look(const Node& node, const Parameters& parameters, appearance::Look& look);
/// Throws InvalidInput, naming the key, if a value is out of range.
void check_look(const appearance::Look& look);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/registry.h>

namespace meristem::detail::productions {

/// The kind `module`, the rule type `productions`, and cpfg's `.l` files.
void add_to(Registry& registry);

}  // namespace meristem::detail::productions

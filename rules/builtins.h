#pragma once

#include <meristem/framework/registry.h>

namespace meristem {

/// Every limb and rule class that comes with Meristem. Add your own to the result.
[[nodiscard]] Registry builtin_registry();

}  // namespace meristem

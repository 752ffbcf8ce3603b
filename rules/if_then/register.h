#pragma once

#include <meristem/framework/registry.h>

namespace meristem::detail {

void add_if_then(Registry& registry);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/registry.h>

namespace meristem::detail {

void add_continuous(Registry& registry);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/registry.h>

void register_cactus(meristem::Registry& registry);

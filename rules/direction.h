#pragma once

// It holds Towards.
#include <meristem/framework/level_sweep.h>

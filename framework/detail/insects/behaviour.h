#pragma once

#include <meristem/framework/detail/insects/swarm.h>

namespace meristem::detail {

/// Eats the first of its foods that is within reach, and returns how much that was.
double feed(Swarm& swarm, InsectState& insect);
/// Whether it would eat something where it stands.
[[nodiscard]] bool finds_food(Swarm& swarm, InsectState& insect);
/// Walks for one tick. It stops early where it finds food.
void walk(Swarm& swarm, InsectState& insect, Strategy strategy);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/systems/insects/swarm.h>

#include <optional>

namespace meristem::detail {

/// How much it ate; nothing if it found no food.
std::optional<double> feed(Swarm& swarm, InsectState& insect);
/// Whether it would eat something where it stands.
[[nodiscard]] bool finds_food(Swarm& swarm, InsectState& insect);
/// Walks for one tick. It stops early where it finds food.
void walk(Swarm& swarm, InsectState& insect, Strategy strategy);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/world.h>

#include "support/dice.h"

#include <string>

namespace meristem::test {

/// An expression of the given names, which may well be NaN or infinite.
[[nodiscard]] std::string random_expression(Dice& dice, int depth, const std::function<std::string()>& name);

/// A valid scene of a few small plants, whose rules use every action and read everything that rules can.
[[nodiscard]] std::string random_scene(Dice& dice);

/// One cut or other edit from outside, on some limb of the world.
void random_edit(Dice& dice, World& world);

}  // namespace meristem::test

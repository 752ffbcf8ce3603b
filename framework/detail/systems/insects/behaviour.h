#pragma once

#include <meristem/framework/detail/systems/insects/insect_round.h>

// The parts of an insect's turn.
namespace meristem::detail {

/// Each stage eats the first food that it can. False if none found any.
bool feed(InsectRound& round, InsectState& insect);
/// Whether it would eat something where it stands. A colony goes by the stage that most are in.
[[nodiscard]] bool finds_food(InsectRound& round, InsectState& insect);
/// How many insects on that limb of its plant are food for it.
[[nodiscard]] double prey_on(Slot limb, const Habits& habits, const InsectState& insect);
/// Walks for one turn. It stops early where it finds food.
void walk(InsectRound& round, InsectState& insect, Strategy strategy);
/// One step of a life cycle: development, deaths, births and dispersal.
void live(InsectRound& round, InsectState& insect);

}  // namespace meristem::detail

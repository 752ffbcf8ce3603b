#pragma once

#include <meristem/rules/productions/detail/grammar.h>

#include <map>

namespace meristem::detail::productions {

/// The kinds that a scene gives letters, with the places where it does.
using OwnKinds = std::map<std::string, std::pair<KindId, Location>>;

/// Finishes a grammar, and gives the species a kind for each symbol, its start, and the turtle.
/// Throws InvalidInput.
void lay_out(const std::shared_ptr<Grammar>& grammar, const OwnKinds& own_kinds, SpeciesModel& species);

/// The first part of that: what each symbol can make the turtle do, and so what limbs have to keep of it.
void survey_turtle(Grammar& grammar, KindTable& kinds);

}  // namespace meristem::detail::productions

#pragma once

#include <meristem/rules/radiation.h>

namespace meristem::detail::radiation {

/// By their names among a scene's measures.
inline constexpr std::array<std::pair<const char*, double Radiation::Budget::*>, 5> budget_parts{
    {{"incoming", &Radiation::Budget::incoming},
     {"leaves", &Radiation::Budget::leaves},
     {"wood", &Radiation::Budget::wood},
     {"reflected", &Radiation::Budget::reflected},
     {"ground", &Radiation::Budget::ground}}};

inline constexpr const char* interception_name = "interception";

/// Both throw InvalidInput.
[[nodiscard]] RadiationSettings read_settings(const RuleSettings& settings);
void check(const RadiationSettings& settings);

}  // namespace meristem::detail::radiation

#pragma once

#include <meristem/framework/world.h>

#include <cstddef>
#include <map>
#include <string>

namespace meristem {

struct KindTotals {
    std::size_t count = 0;
    double length = 0.0;
};

/// Totals by the limbs' exact kind, over all species. Kinds without limbs are left out.
[[nodiscard]] std::map<std::string, KindTotals> totals_by_kind(const World& world);

/// The plants that have limbs.
[[nodiscard]] std::size_t living_plants(const World& world);

/// The living ones, with the members of colonies.
[[nodiscard]] std::map<std::string, std::size_t> insects_by_species(const World& world);

}  // namespace meristem

#pragma once

#include <meristem/framework/world.h>

#include <cstdint>
#include <string>
#include <vector>

namespace meristem {

/// What one part of the work has cost.
struct ProfileEntry {
    enum class Part { rule, system, engine };

    Part part = Part::rule;
    std::string species{};  ///< For a rule.
    std::string name{};
    double seconds = 0.0;
    /// Limbs that a rule was tried on, that a system looked at, or whose poses were updated.
    std::uint64_t visited = 0;
};

/// From now on, the world times its ticks. That changes no result.
void start_profile(World& world);

/// Where the ticks' time has gone since then, with the dearest first. The seconds add up to the time on the
/// clock, whatever the number of threads. In a divided world, all processes must ask, and get their sum.
[[nodiscard]] std::vector<ProfileEntry> profile_of(const World& world);

}  // namespace meristem

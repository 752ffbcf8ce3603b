#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/profile.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace meristem {

void start_profile(World& world) {
    std::unique_ptr<detail::Profiler>& profiler = detail::WorldState::of(world).profiler;
    if (!profiler) profiler = std::make_unique<detail::Profiler>();
}

// Variants of a species, versions of a scene and processes each have entries of their own.
std::vector<ProfileEntry> profile_of(const World& world) {
    const detail::WorldState& state = detail::WorldState::of(world);
    std::map<std::tuple<ProfileEntry::Part, std::string, std::string>, ProfileEntry> sums;
    for (const ProfileEntry& entry : state.collectives().pool(
             state.profiler ? state.profiler->entries() : std::vector<detail::PooledEntry>{})) {
        ProfileEntry& sum = sums[{entry.part, entry.species, entry.name}];
        sum = {entry.part, entry.species, entry.name, sum.seconds + entry.seconds,
               sum.visited + entry.visited};
    }
    std::vector<ProfileEntry> entries;
    entries.reserve(sums.size());
    for (auto& [key, sum] : sums) entries.push_back(std::move(sum));
    std::ranges::stable_sort(entries, std::greater<>(), &ProfileEntry::seconds);
    return entries;
}

}  // namespace meristem

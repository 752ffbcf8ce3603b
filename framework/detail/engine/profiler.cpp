#include <meristem/framework/detail/engine/profiler.h>

#include <algorithm>
#include <mutex>

namespace meristem::detail {
namespace {

using ProfilePart = ProfileEntry::Part;

// A species' continuous rules run as one, in the place of the first.
std::string name_in_profile(const SpeciesModel& species, const RuleEntry& rule) {
    if (!rule.dependencies.credits_others) return rule.name;
    std::string name = rule.name;
    for (const RuleEntry& other : species.rules) {
        if (&other > &rule && other.kinds.empty() && !other.request.has_value() && !other.is_helper &&
            !other.dependencies.is_for_plant)
            name += " + " + other.name;
    }
    return name;
}

}  // namespace

Profiler::Cost& Profiler::of_rule(const std::shared_ptr<const SpeciesModel>& species, RuleId rule) {
    {
        const std::shared_lock lock(rules_mutex_);
        if (const auto known = rules_.find(species); known != rules_.end())
            return known->second[index_of(rule)];
    }
    const std::scoped_lock lock(rules_mutex_);
    return rules_.try_emplace(species, species->rules.size()).first->second[index_of(rule)];
}

std::vector<PooledEntry> Profiler::entries() const {
    std::vector<PooledEntry> all{{{ProfilePart::engine, "", "poses", poses.seconds, poses.visited}}};
    for (const auto& [species, costs] : rules_) {
        for (std::size_t i = 0; i < costs.size(); ++i) {
            const RuleEntry& rule = species->rules[static_cast<RuleId>(i)];
            if ((!rule.kinds.empty() || rule.dependencies.is_for_plant) && !rule.is_helper)
                all.push_back({{ProfilePart::rule, species->name, name_in_profile(*species, rule),
                                costs[i].seconds, costs[i].visited}});
        }
    }
    const auto total = [&all] {
        double seconds = 0;
        for (const ProfileEntry& entry : all) seconds += entry.seconds;
        return seconds;
    };
    // Several threads spend more time than passes on the clock.
    if (const double of_threads = total(); of_threads > turns.seconds) {
        for (ProfileEntry& entry : all) entry.seconds *= turns.seconds / of_threads;
    }
    for (const auto& [name, cost] : systems_)
        all.push_back({{ProfilePart::system, "", name, cost.seconds, cost.visited}});
    all.push_back({{ProfilePart::engine, "", "bookkeeping", std::max(ticks.seconds - total(), 0.0)}});
    return all;
}

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/rule_type.h>

#include <string>
#include <vector>

// For a rule type that acts at set times.
namespace meristem::detail {

template <class Type>
void describe_schedule(RuleType<Type>& type) {
    type.key("times", "When to do it");
    type.key("every", "The time after which those come round again");
}

void read_schedule(const RuleSettings& settings, std::vector<double>& times, double& every);

/// An expression that holds in the first tick to reach each of the times, or in every tick if there are none.
[[nodiscard]] std::string schedule_of(const std::vector<double>& times, double every);

}  // namespace meristem::detail

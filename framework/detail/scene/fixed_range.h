#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>

#include <cmath>

namespace meristem::detail {

struct FixedRange {
    double least = 0;
    double most = HUGE_VAL;
    bool is_whole = false;
};

/// For a key whose formula is worked out as the world runs. If it reads only parameters, a value out of range
/// is known at once: that throws InvalidInput, or gives a warning if the run may never use the value.
void check_fixed_range(const Node& owner, std::string_view key, const ParameterLookup& parameters,
                       bool is_surely_used, const FixedRange& range = {});

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/expression/time_table.h>

#include <memory>

namespace meristem::detail {

/// The times for which a run needs its conditions.
struct RunSpan {
    double dt = 1.0;
    double end = 0.0;
};

/// The table of a condition that has a `file`. It warns of gaps, and if the run lies outside it. Throws
/// InvalidInput.
[[nodiscard]] std::shared_ptr<const TimeTable> read_weather_table(const Entry& condition,
                                                                  const ParameterLookup& parameters,
                                                                  const RunSpan& run);

}  // namespace meristem::detail

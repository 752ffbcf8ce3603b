#pragma once

#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/sources.h>

namespace meristem::detail {

/// Throws InvalidInput.
[[nodiscard]] std::shared_ptr<const Surroundings> read_surroundings(const Sources& sources,
                                                                    const ParameterLookup& parameters);

}  // namespace meristem::detail

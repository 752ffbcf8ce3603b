#pragma once

#include <meristem/framework/detail/expression/terms.h>

#include <span>
#include <string_view>

namespace meristem::detail {

/// Builds a call of a built-in function. Throws InvalidInput for a wrong name or number of arguments.
[[nodiscard]] Term call_function(Terms& terms, std::string_view name, std::span<const Term> arguments);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/expression/terms.h>

#include <span>
#include <string_view>

namespace meristem::detail {

/// The attribute whose rate is being stated, and its limb's age.
struct Growing {
    Term value{};
    Term age{};
};

[[nodiscard]] bool is_growth_law(std::string_view name);
/// Throws InvalidInput for a wrong number of arguments.
[[nodiscard]] Term growth_rate(Terms& terms, std::string_view law, std::span<const Term> arguments,
                               const Growing& growing);

/// Whether any species may rely on its meaning, so that a scene cannot give it another.
[[nodiscard]] bool is_reserved_function(std::string_view name);

/// Builds a call of a built-in function. Throws InvalidInput for a wrong number of arguments, or a wrong
/// name, for which it also suggests the `others`.
[[nodiscard]] Term call_function(Terms& terms, std::string_view name, std::span<const Term> arguments,
                                 std::vector<std::string> others = {});

}  // namespace meristem::detail

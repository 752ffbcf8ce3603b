#pragma once

#include <meristem/framework/detail/expression/terms.h>

#include <span>

// The built-in functions for a leaf's photosynthesis. Rates are in µmol per m² and second. docs/radiation.md
// has their arguments and sources.
namespace meristem::detail::photosynthesis {

[[nodiscard]] Term light_response(Terms& terms, std::span<const Term> arguments);
[[nodiscard]] Term rubisco_limit(Terms& terms, std::span<const Term> arguments);
[[nodiscard]] Term electron_limit(Terms& terms, std::span<const Term> arguments);
[[nodiscard]] Term farquhar(Terms& terms, std::span<const Term> arguments);
[[nodiscard]] Term medlyn_ci(Terms& terms, std::span<const Term> arguments);

}  // namespace meristem::detail::photosynthesis

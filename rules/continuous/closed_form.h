#pragma once

#include <meristem/framework/detail/expression/terms.h>

#include <optional>

namespace meristem::detail {

/// A smaller change in a tick is none, so that a value that decays towards 0 comes to rest.
inline constexpr double least_change = 1e-40;

/// Whether a rate is large enough to count. Below that the attribute rests, so that growth which only
/// approaches its limit still comes to an end.
[[nodiscard]] Term is_moving(Terms& terms, Term rate, AttributeId attribute);

/// The attribute's value at the clock's position, from its value at the clock's start, if its rate is a
/// cubic law or of the form a + b x or b x + c x², however worded. The result is monotonic in time.
[[nodiscard]] std::optional<Term> closed_form(Terms& terms, Term rate, AttributeId attribute);

/// The term as it was at the clock's start.
[[nodiscard]] Term at_start(Terms& terms, Term term);

}  // namespace meristem::detail

#pragma once

#include <meristem/rules/productions/detail/vocabulary.h>

namespace meristem::detail::productions {

/// Whether a production's arrow comes next; `take` passes it.
bool sees_arrow(Scanner& scanner, const Dialect& dialect, bool take = false);

/// Expressions in C's syntax, with `^` for powers. All throw InvalidInput.
[[nodiscard]] Term read_expression(Scanner& scanner, Vocabulary& vocabulary);
[[nodiscard]] double read_constant(Scanner& scanner, Vocabulary& vocabulary);
/// Expressions with commas between them.
[[nodiscard]] std::vector<Term> read_expressions(Scanner& scanner, Vocabulary& vocabulary);
/// The indices after an array's name, as one place in it; NaN if any is out of range.
[[nodiscard]] Term read_index(Scanner& scanner, Vocabulary& vocabulary, ArrayId array);

}  // namespace meristem::detail::productions

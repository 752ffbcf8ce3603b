#pragma once

#include <meristem/rules/productions/detail/vocabulary.h>

namespace meristem::detail::productions {

/// An operator, as the dialect means it.
[[nodiscard]] Term operate(Terms& terms, const Dialect& dialect, Op op, Term a, Term b);
/// Towards 0.
[[nodiscard]] Term truncated(Terms& terms, Term value);

/// Throws InvalidInput for a function of cpfg's that reaches outside the model.
void refuse_if_unsupported(std::string_view function);
/// cpfg's functions, and those of scenes. Throws InvalidInput.
[[nodiscard]] Term call_built_in(Vocabulary& vocabulary, const std::string& name,
                                 const std::vector<Term>& arguments);

}  // namespace meristem::detail::productions

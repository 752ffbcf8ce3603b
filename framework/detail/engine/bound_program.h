#pragma once

#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/expression/table_breaks.h>

namespace meristem::detail {

/// What lies behind BoundFormulas.
struct BoundProgram {
    Program program;
    TableBreaks breaks;
    std::vector<Term> outputs;
    std::size_t input_count = 0;
    /// Only to tell whose they are, so that the terms can be freed once the rule is built.
    std::weak_ptr<const Terms> terms;
};

}  // namespace meristem::detail

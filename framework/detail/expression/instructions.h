#pragma once

#include <meristem/framework/detail/expression/kernels.h>
#include <meristem/framework/detail/expression/terms.h>

#include <span>
#include <vector>

namespace meristem::detail {

/// A value that decides in which lanes an `if`, `and` or `or` makes use of another.
struct Guard {
    std::size_t condition = 0;  ///< Its register.
    bool is_single = false;
    bool wants_true = true;  ///< Otherwise 0. NaN meets both.
};

/// Registers are numbered. Number 0 is never written: it stands in for the arguments that an operation lacks.
struct Instruction {
    TermNode node;
    std::vector<std::size_t> inputs{};  ///< At least three.
    std::size_t output = 0;
    Kernel kernel = nullptr;
    /// It is the same in every lane, so it is worked out for one; and copied to all, if anything needs that.
    bool is_single = false;
    bool is_spread = false;
    bool is_result = false;
    /// For a costly one: it is worked out only in the lanes that meet all these, and is 0 in the others.
    std::vector<Guard> guards{};
};

struct Instructions {
    /// For those outputs, and all that they need.
    Instructions(const Terms& terms, std::span<const Term> outputs);

    std::vector<Instruction> steps;
    std::vector<std::size_t> results;  ///< Their registers.
    std::size_t register_count = 1;
    std::size_t cost = 0;  ///< For each lane; see cost_of.
};

}  // namespace meristem::detail

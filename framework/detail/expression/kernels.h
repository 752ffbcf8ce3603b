#pragma once

#include <meristem/framework/detail/expression/operation.h>

#include <cstddef>

// The loops that instructions run, in the widest vector instructions that the processor has.
namespace meristem::detail {

/// Its arguments and its result have room for a whole number of vectors, and it may use that.
using Kernel = void (*)(const double* a, const double* b, const double* c, double* out, std::size_t size);

inline constexpr std::size_t lanes_in_vector = 8;

/// Which argument has one value that stands for all lanes.
enum class Single { neither, first, second };

/// Roughly, in additions.
[[nodiscard]] constexpr std::size_t cost_of(Op op) {
    if (op == Op::uniform || op == Op::normal || op == Op::call || op == Op::aggregate || op == Op::table ||
        op == Op::modulo || op == Op::power || op == Op::atan2 || (op >= Op::exp && op <= Op::atan))
        return 100;
    return op == Op::load || op == Op::divide || op == Op::sqrt ? 4 : 1;
}

/// Whether the operation's kernels can take a single argument as it is.
[[nodiscard]] constexpr bool takes_single(Op op) {
    return is_pure(op) && arity(op) == 2 && cost_of(op) <= cost_of(Op::divide);
}

/// Null unless the operation is pure.
[[nodiscard]] Kernel kernel_for(Op op, Single single);

/// For a sum or difference of `a` and the product of `b` and a single `c`. The product is rounded, as if it
/// were an instruction of its own.
[[nodiscard]] Kernel kernel_with_product(Op op, bool product_first);

void fill_lanes(double value, double* out, std::size_t size);

}  // namespace meristem::detail

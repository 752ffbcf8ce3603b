#include <meristem/framework/detail/base/batch_maths.h>
#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/expression/kernels.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// A few idle lanes cost less than a loop's ragged end.
constexpr std::size_t whole_vectors(std::size_t size) {
    return (size + lanes_in_vector - 1) / lanes_in_vector * lanes_in_vector;
}

template <Op op, Single single>
MERISTEM_WIDEST_VECTORS void compute_lanes(const double* __restrict a, const double* __restrict b,
                                           const double* __restrict c, double* __restrict out,
                                           std::size_t size) {
    for (std::size_t i = 0; i < whole_vectors(size); ++i)
        out[i] = compute<op>(a[single == Single::first ? 0 : i], b[single == Single::second ? 0 : i], c[i]);
}

template <Op op>
void compute_costly_lanes(const double* a, const double* b, const double* c, double* out, std::size_t size) {
    // Closed forms take the exponential of one rate and one span for a whole batch.
    const bool is_exponential = op == Op::exp || op == Op::exprel;
    if (size == 1 || (is_exponential && std::count(a, a + size, a[0]) == static_cast<std::ptrdiff_t>(size))) {
        std::fill_n(out, size, compute<op>(a[0], b[0], c[0]));
        return;
    }
    if constexpr (op == Op::sin || op == Op::cos) {
        sines({a, size}, op == Op::cos ? 1 : 0, out);
    } else if constexpr (op == Op::exp || op == Op::log) {
        std::copy_n(a, size, out);
        (op == Op::exp ? take_exponentials : take_logarithms)({out, size});
    } else if constexpr (op == Op::power) {
        std::copy_n(a, size, out);
        take_powers({out, size}, b);
    } else {
        for (std::size_t i = 0; i < size; ++i) out[i] = compute<op>(a[i], b[i], c[i]);
    }
}

template <Op op, bool product_first>
MERISTEM_WIDEST_VECTORS void compute_with_product(const double* __restrict a, const double* __restrict b,
                                                  const double* __restrict c, double* __restrict out,
                                                  std::size_t size) {
    for (std::size_t i = 0; i < whole_vectors(size); ++i)
        out[i] = product_first ? compute<op>(b[i] * *c, a[i], 0) : compute<op>(a[i], b[i] * *c, 0);
}

}  // namespace

Kernel kernel_for(Op op, Single single) {
    Kernel kernel = nullptr;
    with_operation(op, [&](auto known) {
        constexpr Op which = decltype(known)::value;
        if constexpr (cost_of(which) > cost_of(Op::divide)) {
            kernel = compute_costly_lanes<which>;
        } else {
            kernel = compute_lanes<which, Single::neither>;
        }
        if constexpr (takes_single(which)) {
            if (single == Single::first) kernel = compute_lanes<which, Single::first>;
            if (single == Single::second) kernel = compute_lanes<which, Single::second>;
        }
    });
    return kernel;
}

Kernel kernel_with_product(Op op, bool product_first) {
    if (op == Op::add) return compute_with_product<Op::add, false>;
    if (product_first) return compute_with_product<Op::subtract, true>;
    return compute_with_product<Op::subtract, false>;
}

MERISTEM_WIDEST_VECTORS void fill_lanes(double value, double* out, std::size_t size) {
    std::fill_n(out, whole_vectors(size), value);
}

}  // namespace meristem::detail

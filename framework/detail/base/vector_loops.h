#pragma once

#include <meristem/framework/ids.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

// Compiles a function for several sets of vector instructions, of which the widest that the processor has is
// chosen at run time. All give the same bits: the build forbids fused multiply-add and reordering.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && \
    !defined(__SANITIZE_ADDRESS__)
#define MERISTEM_WIDEST_VECTORS [[gnu::target_clones("avx512f", "avx2", "default"), gnu::flatten]]
#else
#define MERISTEM_WIDEST_VECTORS
#endif

// Loops over a batch of limbs. None has an early exit, which would keep it out of vector instructions.
namespace meristem::detail {

[[nodiscard]] bool rises_by_ones(std::span<const Slot> slots);

[[nodiscard]] inline bool spans_its_size(std::span<const Slot> slots) {
    constexpr std::size_t shortest = 16;
    return slots.size() >= shortest &&
           static_cast<std::size_t>(slots.back()) - static_cast<std::size_t>(slots.front()) + 1 ==
               slots.size();
}

/// Whether each slot is the one after the last, so that columns can be read and written as blocks.
[[nodiscard]] inline bool is_run(std::span<const Slot> slots) {
    return spans_its_size(slots) && rises_by_ones(slots);
}

/// Slots that have been looked over once, for all that is read of them.
struct SlotBatch : std::span<const Slot> {
    explicit SlotBatch(std::span<const Slot> slots)
        : std::span<const Slot>(slots), is_run(detail::is_run(slots)) {}

    /// For slots that are known to rise, whose ends then tell.
    [[nodiscard]] static SlotBatch rising(std::span<const Slot> slots) {
        return {slots, spans_its_size(slots)};
    }
    SlotBatch(std::span<const Slot> slots, bool known_run)
        : std::span<const Slot>(slots), is_run(known_run) {}

    bool is_run;
};

/// The lowest and the highest.
[[nodiscard]] std::pair<Slot, Slot> bounds_of(std::span<const Slot> slots);
/// Whether each is finite, and at least `least`.
[[nodiscard]] bool are_within(std::span<const double> values, double least);
/// By their bits.
[[nodiscard]] bool are_alike(std::span<const double> values);
[[nodiscard]] std::size_t count_nonzero(std::span<const double> values);
[[nodiscard]] std::size_t count_nonzero(std::span<const std::uint32_t> values);
[[nodiscard]] std::size_t count_ones(std::span<const double> values);
[[nodiscard]] std::size_t count_nans(std::span<const double> values);

/// Copies the values, with -0 as 0. True if each is finite, at least `least`, and differs from the old one.
[[nodiscard]] bool copy_and_check(std::span<const double> values, double least, const double* old,
                                  double* out);

/// Writes `convert(column[slot])` for each slot.
template <class T, class Out, class Convert>
[[gnu::always_inline]] inline void gather(const T* __restrict column, const SlotBatch& slots,
                                          Out* __restrict out, Convert convert) {
    if (slots.is_run) {
        const T* const block = column + static_cast<std::size_t>(slots.front());
        for (std::size_t i = 0; i < slots.size(); ++i) out[i] = static_cast<Out>(convert(block[i]));
        return;
    }
    for (std::size_t i = 0; i < slots.size(); ++i)
        out[i] = static_cast<Out>(convert(column[static_cast<std::size_t>(slots[i])]));
}

}  // namespace meristem::detail

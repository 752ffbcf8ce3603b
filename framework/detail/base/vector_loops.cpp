#include <meristem/framework/detail/base/vector_loops.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace meristem::detail {

MERISTEM_WIDEST_VECTORS bool rises_by_ones(std::span<const Slot> slots) {
    auto expected = static_cast<std::uint32_t>(slots.front());
    std::uint32_t differences = 0;
    for (const Slot slot : slots) differences |= static_cast<std::uint32_t>(slot) ^ expected++;
    return differences == 0;
}

MERISTEM_WIDEST_VECTORS std::pair<Slot, Slot> bounds_of(std::span<const Slot> slots) {
    std::uint32_t least = std::numeric_limits<std::uint32_t>::max();
    std::uint32_t most = 0;
    for (const Slot slot : slots) {
        least = std::min(least, static_cast<std::uint32_t>(slot));
        most = std::max(most, static_cast<std::uint32_t>(slot));
    }
    return {static_cast<Slot>(least), static_cast<Slot>(most)};
}

MERISTEM_WIDEST_VECTORS bool are_within(std::span<const double> values, double least) {
    std::size_t passed = 0;
    for (const double value : values) {
        passed += value >= least ? 1 : 0;
        passed += value <= std::numeric_limits<double>::max() ? 1 : 0;
    }
    return passed == 2 * values.size();
}

MERISTEM_WIDEST_VECTORS bool are_alike(std::span<const double> values) {
    std::uint64_t differences = 0;
    for (const double value : values)
        differences |= std::bit_cast<std::uint64_t>(value) ^ std::bit_cast<std::uint64_t>(values.front());
    return differences == 0;
}

MERISTEM_WIDEST_VECTORS std::size_t count_nonzero(std::span<const double> values) {
    std::size_t count = 0;
    for (const double value : values) count += value != 0 ? 1 : 0;
    return count;
}

MERISTEM_WIDEST_VECTORS std::size_t count_nonzero(std::span<const std::uint32_t> values) {
    std::uint32_t count = 0;
    for (const std::uint32_t value : values) count += value != 0 ? 1 : 0;
    return count;
}

MERISTEM_WIDEST_VECTORS std::size_t count_ones(std::span<const double> values) {
    std::size_t count = 0;
    for (const double value : values) count += value == 1 ? 1 : 0;
    return count;
}

MERISTEM_WIDEST_VECTORS std::size_t count_nans(std::span<const double> values) {
    std::size_t count = 0;
    for (const double value : values) count += std::isnan(value) ? 1 : 0;
    return count;
}

MERISTEM_WIDEST_VECTORS bool copy_and_check(std::span<const double> values, double least,
                                            const double* __restrict old, double* __restrict out) {
    std::size_t passed = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double value = values[i];
        passed += value >= least ? 1 : 0;
        passed += value <= std::numeric_limits<double>::max() ? 1 : 0;
        passed += value != old[i] ? 1 : 0;
        out[i] = value + 0.0;
    }
    return passed == 3 * values.size();
}

}  // namespace meristem::detail

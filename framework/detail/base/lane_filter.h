#pragma once

#include <meristem/framework/detail/base/vector_loops.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

/// The position of the first NaN, if there is one.
[[nodiscard]] inline std::optional<std::size_t> find_nan(std::span<const double> values) {
    if (count_nans(values) == 0) return std::nullopt;
    const auto is_nan = [](double value) { return std::isnan(value); };
    return static_cast<std::size_t>(std::ranges::find_if(values, is_nan) - values.begin());
}

/// Appends the items whose condition is not 0, or with `wanted` false, those whose condition is. `holding` is
/// the number of conditions that are not 0.
template <class T>
void append_where(std::span<const T> items, std::span<const double> conditions, std::size_t holding,
                  std::vector<T>& out, bool wanted = true) {
    const std::size_t count = wanted ? holding : conditions.size() - holding;
    if (count == 0) return;
    if (count == items.size()) {
        out.insert(out.end(), items.begin(), items.end());
        return;
    }
    // Where few are left out, it is quicker to copy the stretches between them.
    constexpr std::size_t long_stretch = 64;
    if (wanted && count / long_stretch >= items.size() - count) {
        for (std::size_t first = 0; first < items.size();) {
            const std::span<const double> rest = conditions.subspan(first, items.size() - first);
            const auto kept =
                items.subspan(first, static_cast<std::size_t>(std::ranges::find(rest, 0.0) - rest.begin()));
            out.insert(out.end(), kept.begin(), kept.end());
            first += kept.size() + 1;
        }
        return;
    }
    // Without a branch, which would often be mispredicted; the spare element takes the last rejects.
    std::size_t end = out.size();
    out.resize(end + count + 1);
    for (std::size_t i = 0; i < items.size(); ++i) {
        out[end] = items[i];
        end += (conditions[i] != 0) == wanted ? 1 : 0;
    }
    out.pop_back();
}

template <class T>
void append_where(std::span<const T> items, std::span<const double> conditions, std::vector<T>& out) {
    append_where(items, conditions, count_nonzero(conditions), out);
}

}  // namespace meristem::detail

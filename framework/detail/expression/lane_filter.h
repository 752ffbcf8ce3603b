#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

/// The position of the first NaN, if there is one.
[[nodiscard]] inline std::optional<std::size_t> find_nan(std::span<const double> values) {
    // Counting first, with no early exit, lets the usual case run in vector instructions.
    const auto is_nan = [](double value) { return std::isnan(value); };
    if (std::ranges::count_if(values, is_nan) == 0) return std::nullopt;
    return static_cast<std::size_t>(std::ranges::find_if(values, is_nan) - values.begin());
}

/// Appends the items whose condition is not 0, or with `wanted` false, those whose condition is.
template <class T>
void append_where(std::span<const T> items, std::span<const double> conditions, std::vector<T>& out,
                  bool wanted = true) {
    std::size_t count = 0;
    for (const double condition : conditions) count += (condition != 0) == wanted ? 1 : 0;
    if (count == 0) return;
    if (count == items.size()) {
        out.insert(out.end(), items.begin(), items.end());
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

}  // namespace meristem::detail

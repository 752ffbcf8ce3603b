#pragma once

#include <meristem/framework/detail/expression/interval.h>

#include <vector>

namespace meristem::detail {

/// A growing list of intervals, which gives the hull of any stretch of them in logarithmic time.
class HullTree {
public:
    void push_back(Interval added) {
        for (std::size_t level = 0;; ++level) {
            if (level == levels_.size()) levels_.emplace_back();
            std::vector<Interval>& row = levels_[level];
            row.push_back(added);
            if (row.size() % 2 == 1) return;
            added = united(added, row[row.size() - 2]);
        }
    }

    /// Widens `hull` by those from `first` up to, but not including, `end`.
    void widen(Interval& hull, std::size_t first, std::size_t end) const {
        for (std::size_t level = 0; first < end; ++level, first /= 2, end /= 2) {
            if (first % 2 == 1) hull = united(hull, levels_[level][first++]);
            if (end % 2 == 1) hull = united(hull, levels_[level][--end]);
        }
    }

private:
    /// Each holds the hulls of the pairs of the one before.
    std::vector<std::vector<Interval>> levels_;
};

}  // namespace meristem::detail

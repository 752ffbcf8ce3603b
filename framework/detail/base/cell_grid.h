#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace meristem::detail {

/// Things sorted into square cells of the ground, for finding those near a place.
template <class Item>
class CellGrid {
public:
    /// It is quickest for searches of about that reach.
    explicit CellGrid(double side) : side_(std::clamp(side, 1e-6, 1e100)) {}

    /// The list for that place's cell.
    [[nodiscard]] std::vector<Item>& at(double x, double z) { return cells_[{number(x), number(z)}]; }
    void drop_if_empty(double x, double z) {
        if (at(x, z).empty()) cells_.erase({number(x), number(z)});
    }

    /// Calls `visit` with the list of each cell that is within reach along both axes, until it returns false.
    template <class Visit>
    void for_each_near(double x, double z, double reach, Visit visit) {
        // The margin keeps rounding from deciding anything.
        reach += 1e-9 * (reach + std::abs(x) + std::abs(z));
        const Cell low{number(x - reach), number(z - reach)};
        const Cell high{number(x + reach), number(z + reach)};
        const double met = static_cast<double>(high.first - low.first + 1) *
                           static_cast<double>(high.second - low.second + 1);
        if (met > 9 + static_cast<double>(cells_.size()) || !std::isfinite(reach)) {
            std::ignore = std::ranges::all_of(cells_, [&](auto& cell) { return visit(cell.second); });
            return;
        }
        for (Cell cell = low; cell.first <= high.first; ++cell.first) {
            for (cell.second = low.second; cell.second <= high.second; ++cell.second) {
                const auto found = cells_.find(cell);
                if (found != cells_.end() && !visit(found->second)) return;
            }
        }
    }

private:
    using Cell = std::pair<std::int64_t, std::int64_t>;
    struct Hash {
        std::size_t operator()(const Cell& cell) const {
            return static_cast<std::size_t>(cell.first) * 0x9e3779b97f4a7c15 +
                   static_cast<std::size_t>(cell.second);
        }
    };

    // In this order, it bounds a NaN too.
    [[nodiscard]] std::int64_t number(double place) const {
        return static_cast<std::int64_t>(std::max(-1e15, std::min(1e15, std::floor(place / side_))));
    }

    double side_;
    std::unordered_map<Cell, std::vector<Item>, Hash> cells_;
};

}  // namespace meristem::detail

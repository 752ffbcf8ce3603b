#pragma once

#include <meristem/framework/detail/expression/curve.h>
#include <meristem/framework/detail/expression/hull_tree.h>

#include <vector>

namespace meristem::detail {

struct TableRows {
    std::vector<double> times;  ///< Rising; at least one.
    std::vector<double> values;
    bool interpolates = true;  ///< Otherwise each value holds until the next.
    double period = 0.0;       ///< 0 if it does not repeat.
};

/// Measurements over time, or a function's points. Before the first and after the last it holds their values,
/// unless it repeats.
class TimeTable final : public Curve, private TableRows {
public:
    explicit TimeTable(TableRows rows);

    [[nodiscard]] const TableRows& rows() const { return *this; }
    [[nodiscard]] double at(double time) const override;
    [[nodiscard]] Interval bound(const Interval& time, double now) const override;
    [[nodiscard]] double next_row(double time) const override;
    [[nodiscard]] double slack_at(double time) const override;

private:
    struct Place {
        double cycle = 0.0;
        std::size_t rows_reached = 0;  ///< In that cycle.
    };

    [[nodiscard]] Place place_of(double time) const;
    [[nodiscard]] double time_of(double cycle, std::size_t row) const;
    [[nodiscard]] double value_at(double time, const Place& place) const;

    HullTree ranges_;
};

}  // namespace meristem::detail

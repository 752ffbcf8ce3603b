#pragma once

#include <meristem/framework/detail/expression/flat_terms.h>

#include <vector>

namespace meristem::detail {

/// A formula of the time alone, ready to be integrated. Any thread may call it.
class Integrand {
public:
    /// Throws InvalidInput if the term reads anything else.
    Integrand(const Terms& terms, Term rate);

    /// Equal for formulas that are worked out alike.
    [[nodiscard]] std::vector<std::uint64_t> fingerprint() const;

    [[nodiscard]] double at(double time) const;
    [[nodiscard]] Interval bound(const Interval& time, double now) const;
    /// The first row after that time of any table that it reads.
    [[nodiscard]] double next_row(double time) const;
    /// Appends the times within the stretch at which a comparison, a `max` or the like changes sides. Between
    /// those and the rows, the formula is smooth.
    void append_switches(const Interval& stretch, std::vector<double>& times) const;

    struct Estimate {
        double integral = 0.0;
        Interval samples;
    };
    /// By the five-point rule of Gauss and Legendre. For a straight line, that is the width times the middle
    /// value, with no more rounding than the product has.
    [[nodiscard]] Estimate integrate(double from, double to) const;

private:
    void bound_steps(const Interval& time, double now, std::span<Interval> values) const;
    [[nodiscard]] bool may_switch(const Interval& time) const;

    std::vector<FlatStep> steps_;
    std::vector<const Curve*> tables_of_time_;
};

}  // namespace meristem::detail

#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

namespace meristem::detail {

/// A compartment's place in its network.
enum class Compartment : std::uint32_t {};

/// The linear part of one substance's equations, on a tree of compartments with parents first:
///
///     volume * du/dt = inflow - outflow - volume * decay * u + volume * source
///
/// where `down * u[parent] - up * u` flows from a compartment's parent into it. A root is its own parent,
/// and has no such flow.
class Network {
public:
    struct Node {
        double volume = 0.0;
        double decay = 0.0;
        double down = 0.0;
        double up = 0.0;
        Compartment parent{};
        bool fixed = false;
    };

    std::vector<Node> nodes;

    /// With constant sources and no directed flow, the exact solution after any time.
    void step_exactly(double time, std::span<const double> sources, std::span<double> u);
    /// One step with the flows and decay implicit, which is stable however long it is.
    void step_implicitly(double time, std::span<const double> sources, std::span<double> u);
    void step_explicitly(double time, std::span<const double> sources, std::span<double> u);

    [[nodiscard]] long double amount(std::span<const double> u) const;

private:
    template <class Number>
    struct Row {
        Number pivot;
        Number right;
    };

    template <class Number, class Finish>
    void solve(Number shift, double time, std::span<const double> sources, std::span<const double> u,
               std::vector<Row<Number>>& rows, Finish finish) const;

    std::vector<Row<double>> real_rows_;
    std::vector<Row<std::complex<double>>> complex_rows_;
    std::vector<double> result_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/rules/detail/diffusion/network.h>

#include <functional>
#include <span>
#include <vector>

namespace meristem::detail {

/// A value for each substance and compartment.
using Concentrations = std::vector<std::vector<double>>;

/// Integrates substances that react or are carried along, with error control. It takes a stretch of time in
/// 1, 2, 3 and more steps of Euler's method, implicit in the flows and explicit in the sources, and
/// extrapolates the results to steps of no length until two orders agree.
class Extrapolation {
public:
    /// Fills its last argument with the sources at a time from the start.
    using Sources = std::function<void(double, const Concentrations&, Concentrations&)>;

    /// False if the values do not stay finite.
    [[nodiscard]] bool integrate(std::span<Network> networks, const Sources& sources, double time,
                                 Concentrations& u);

private:
    /// The order at which it reached the tolerance, or 0.
    std::size_t try_step(std::span<Network> networks, const Sources& sources, double start, double length,
                         const Concentrations& u);
    bool jumps_near_an_end(const Sources& sources, double end, double length);
    double extrapolate(std::size_t order, const Concentrations& u);

    std::vector<Concentrations> table_;  ///< The best estimate first.
    Concentrations first_sources_;
    Concentrations second_sources_;
    Concentrations later_sources_;
    Concentrations last_sources_;
};

}  // namespace meristem::detail

#pragma once

namespace meristem::detail {

class EquationSystem;
struct PassState;

/// Takes one plant through one tick of continuous time, carrying out events in the order that they happen.
/// Throws GrowthError.
void solve_tick(const EquationSystem& system, PassState& pass);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/engine/plant_state.h>

#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

/// Runs the rules that read world totals. All plants' n-th such rules run together, as stage n, and each
/// plant then goes on with its other rules.
class OrderedStages {
public:
    void note(PlantState& plant);
    /// For plants that are about to be freed, sorted by address.
    void forget(std::span<PlantState* const> dead);
    void run(WorldState& world);

private:
    struct Stage {
        std::vector<PlantState*> plants;
        /// The totals that waiting limbs went to sleep on.
        std::optional<WorldTotals> totals;
    };

    void run(std::size_t number, WorldState& world);

    std::vector<Stage> stages_;
};

}  // namespace meristem::detail

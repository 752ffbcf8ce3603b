#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/seeds.h>
#include <meristem/framework/world_system.h>

namespace meristem::detail {

struct DroppedSeed : Seed {
    std::uint64_t random_key = 0;
    RuleId rule{};  ///< The one that dropped it.
};

/// Those of one plant in the tick under way.
struct DroppedSeeds final : PlantData {
    std::vector<DroppedSeed> seeds;
};

/// After the rules, plants the branches that have been detached, and the seeds that find light and room. Ids
/// follow the parents' order, whichever process holds them.
class SeedingSystem final : public WorldSystem {
public:
    void run(Phase phase, WorldView& view) override;
    [[nodiscard]] bool can_be_divided() const override { return true; }
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/team.h>

namespace meristem::detail {

/// All that every process knows of a plant, and all that is kept of a dead one.
struct PlantHeader {
    std::shared_ptr<const SpeciesModel> species;
    Vec3 foot;
    Rank owner{};
    /// From its planting, until `sync_deaths_and_counts` finds it without limbs.
    bool is_living = true;
};

/// A world's plants. It walks over those whose state this process holds, in the order of their ids.
class PlantList {
public:
    [[nodiscard]] auto begin() const { return own_.begin(); }
    [[nodiscard]] auto end() const { return own_.end(); }
    [[nodiscard]] std::span<PlantState* const> own() const { return own_; }

    /// Null if another process holds it, or it has been freed.
    PlantState* operator[](PlantId id) const { return states_[id].get(); }
    /// Also for a freed one.
    [[nodiscard]] Plant& facade(PlantId id) const;
    [[nodiscard]] PlantId next_id() const { return headers.next_id(); }

    /// With no state, for a dead plant or another process's.
    void add(PlantHeader header, std::unique_ptr<PlantState> state);
    /// Frees the states of these dead plants. What a program holds of them stays valid.
    void free_dead(std::span<PlantState* const> dead);

    IdVector<PlantId, PlantHeader> headers;

private:
    IdVector<PlantId, std::unique_ptr<PlantState>> states_;
    mutable IdVector<PlantId, std::unique_ptr<Plant>> facades_of_dead_;
    std::vector<std::shared_ptr<const void>> viewed_graphs_;
    std::vector<PlantState*> own_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/plant/plant_state.h>
#include <meristem/framework/team.h>

namespace meristem::detail {

/// All that every process knows of a plant.
struct Listing {
    std::shared_ptr<const SpeciesModel> species;
    Vec3 foot;
    Rank owner{};
    /// From its planting, until stock is taken and it has no limbs.
    bool is_living = true;
};

/// A world's plants. It walks over those that this process holds, in the order of their ids.
class PlantList {
public:
    [[nodiscard]] auto begin() const { return own_.begin(); }
    [[nodiscard]] auto end() const { return own_.end(); }
    [[nodiscard]] std::span<PlantState* const> own() const { return own_; }

    /// Null if another process holds it.
    PlantState* operator[](PlantId id) const { return states_[id].get(); }
    [[nodiscard]] PlantId next_id() const { return listings.next_id(); }

    /// With no state, for another process's plant.
    void add(Listing listing, std::unique_ptr<PlantState> state) {
        listings.push_back(std::move(listing));
        if (state) own_.push_back(state.get());
        states_.push_back(std::move(state));
    }

    IdVector<PlantId, Listing> listings;

private:
    IdVector<PlantId, std::unique_ptr<PlantState>> states_;
    std::vector<PlantState*> own_;
};

}  // namespace meristem::detail

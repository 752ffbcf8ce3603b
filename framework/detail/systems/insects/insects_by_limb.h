#pragma once

#include <meristem/framework/insect.h>
#include <meristem/framework/plant_view.h>

#include <map>
#include <unordered_map>
#include <vector>

namespace meristem::detail {

/// The insects on one plant, each limb's oldest first. It moves them when their limbs are cut or split.
class InsectsByLimb final : public PlantData {
public:
    struct Crowd {
        std::map<InsectId, Insect*> all;
        std::vector<Insect*> colonies;  ///< Those among them, oldest first.

        /// With each member of a colony.
        [[nodiscard]] double head_count() const;
    };

    [[nodiscard]] const Crowd& on(Slot slot) const {
        static const Crowd nobody;
        const auto found = by_slot_.find(slot);
        return found == by_slot_.end() ? nobody : found->second;
    }

    /// A copy, for those who move them.
    [[nodiscard]] std::vector<Insect*> list(Slot slot) const {
        std::vector<Insect*> insects;
        for (const auto& rider : on(slot).all) insects.push_back(rider.second);
        return insects;
    }

    void add(Slot slot, InsectId id, Insect& insect);
    void remove(Slot slot, InsectId id);

    /// Moves those on the limb to where it begins.
    void step_down(PlantView plant, Slot limb) const;

    void on_split(PlantView plant, Slot lower, Slot upper, double kept) override;
    void on_shortened(PlantView plant, Slot limb, double kept) override;
    void on_removed(PlantView plant, Slot limb, Removal how) override;
    [[nodiscard]] Arrival on_detached(PlantView plant, std::span<const Slot> branch) override;

    /// While turns are being shared out: those on this plant that have one to take.
    std::vector<Insect*> due;

private:
    std::unordered_map<Slot, Crowd> by_slot_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/engine/plant_list.h>

#include <mutex>
#include <set>
#include <span>
#include <vector>

namespace meristem::detail {

/// The plants that a tick touches, and when each of the others is next needed.
class ActivePlants {
public:
    [[nodiscard]] auto begin() const { return plants_.begin(); }
    [[nodiscard]] auto end() const { return plants_.end(); }
    [[nodiscard]] std::span<PlantState* const> list() const { return plants_; }

    /// For one that counts as active from its making.
    void add_new(PlantState& plant) { plants_.push_back(&plant); }
    /// For one that is not active. Several threads may add theirs at once; `sort` then restores the order.
    void add(PlantState& plant);
    void ring_alarms(Tick now, const PlantList& all);
    /// By id, which decides the order of everything that plants do one after another.
    void sort();
    /// Lets go of those that have nothing to do in the next tick.
    void dismiss_idle(Tick now);
    /// For plants that are about to be freed, sorted by address.
    void forget(std::span<PlantState* const> dead);

private:
    std::vector<PlantState*> plants_;
    std::set<std::pair<Tick, PlantId>> alarms_;
    std::mutex adding_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/systems/insects/insect_model.h>
#include <meristem/framework/detail/systems/insects/insects_by_limb.h>
#include <meristem/framework/insect.h>

namespace meristem::detail {

/// Where an insect will land, once all have had their turns.
struct Flight {
    PlantId host{};
    double limb = 0.0;  ///< Picks one: see Swarm::some_limb.
    double along = 0.0;
};

/// The framework's part of an insect.
struct InsectState {
    [[nodiscard]] static InsectState& of(const Insect& insect) { return *insect.state_; }

    Insect* insect = nullptr;
    std::shared_ptr<const InsectModel> model;
    const Clock* clock = nullptr;
    InsectId id{};
    std::uint64_t random_key = 0;
    std::uint32_t draws = 0;  ///< In this tick.
    double birth_tick = 0.0;
    double fed = 0.0;
    std::vector<double> own_traits;  ///< Those that are not members of its class.

    PlantState* plant = nullptr;        ///< Null once it is dead.
    InsectsByLimb* on_plant = nullptr;  ///< That plant's insects.
    Slot slot{};
    double along = 0.0;
    bool climbing = true;
    std::size_t next_child = 0;  ///< On a tour, the first of its limb's children still to be visited.
    double busy = 0.0;           ///< Time still to be spent on the step that it has begun.
    std::optional<Flight> flight;

    [[nodiscard]] double& trait(TraitId trait_id);
    /// Keeps its place along the limb and its direction.
    void alight(PlantState& host, Slot limb);
    void place(PlantState& host, Slot limb, double at, bool upwards);
    void die();
};

}  // namespace meristem::detail

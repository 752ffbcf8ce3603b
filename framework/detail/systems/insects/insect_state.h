#pragma once

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/systems/insects/habits.h>
#include <meristem/framework/detail/systems/insects/insects_by_limb.h>
#include <meristem/framework/insect.h>

namespace meristem::detail {

/// Where an insect will land, once all have had their turns.
struct Flight {
    PlantId host{};
    double limb = 0.0;  ///< Picks one: see Swarm::some_limb.
    double along = 0.0;
};

/// The framework's part of an insect, or of a colony.
struct InsectState {
    [[nodiscard]] static InsectState& of(const Insect& insect) { return *insect.state_; }

    Insect* insect = nullptr;
    std::shared_ptr<const InsectModel> model;
    PlantState* plant = nullptr;        ///< Null once it is dead.
    InsectsByLimb* on_plant = nullptr;  ///< That plant's insects.
    /// As it was last looked up: see Swarm::behaviour.
    const CompiledBehaviour* behaviour = nullptr;
    const Clock* clock = nullptr;
    InsectId id{};
    std::uint64_t random_key = 0;
    std::uint32_t draws = 0;  ///< In this turn.
    Slot slot{};
    double birth_tick = 0.0;
    std::vector<double> own_traits;  ///< Those that are not members of its class.

    double along = 0.0;
    bool climbing = true;
    std::size_t next_child = 0;  ///< On a tour, the first of its limb's children still to be visited.
    double busy = 0.0;           ///< Time still to be spent on the step that it has begun.
    std::optional<Flight> flight;

    /// An individual itself. For a colony it is all its members as one, in the stage that most are in.
    Cohort whole;
    std::vector<Cohort> members;  ///< A colony's, as `tidy` leaves them.

    [[nodiscard]] bool is_colony() const { return !members.empty(); }
    [[nodiscard]] std::span<Cohort> cohorts() { return is_colony() ? members : std::span(&whole, 1); }
    /// Becomes these cohorts, whose stages have those names. Throws InvalidInput if its species lacks one, or
    /// if they are a colony and it cannot be.
    void take_up(std::vector<Cohort> given, const std::vector<std::string>& stages);
    /// After any change to its cohorts. Without any members left, it dies.
    void recount();

    [[nodiscard]] double& trait(TraitId trait_id);
    /// Keeps its place along the limb and its direction.
    void alight(PlantState& host, Slot limb);
    void place(PlantState& host, Slot limb, double at, bool upwards);
    /// A colony becomes one with any other of its species on its limb. The older object lives on.
    void join_colony();
    void die();
};

}  // namespace meristem::detail

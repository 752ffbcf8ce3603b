#pragma once

#include <meristem/framework/detail/systems/insects/binomial.h>
#include <meristem/framework/detail/systems/insects/insect_state.h>

#include <functional>

namespace meristem::detail {

class Swarm;

/// The time that one turn covers: a tick, or a step of the insects with a life cycle.
struct Period {
    Clock clock;
    Tick number = 0;  ///< The tick's or the step's, which keys random numbers.
};

/// What insects act through: one thread's turns in one period, and the formulas that they read.
class InsectRound {
public:
    struct Newborn {
        InsectId parent{};  ///< Whose turn it was.
        std::unique_ptr<Insect> insect;
    };

    /// In the world's present tick.
    explicit InsectRound(Swarm& swarm);
    /// With a nursery, others may run beside it, on other plants. Its newborn then wait there, with
    /// provisional ids, until the swarm takes them in.
    InsectRound(Swarm& swarm, const Period& period, std::vector<Newborn>* nursery = nullptr);

    [[nodiscard]] Swarm& swarm() const { return swarm_; }
    [[nodiscard]] double time() const { return period_.clock.time(); }
    /// The length of its turn, in its own unit of time.
    [[nodiscard]] double span(const InsectState& insect) const;
    [[nodiscard]] const Habits& habits(InsectState& insect, StageId stage) const;

    /// Both throw GrowthError.
    void take_turn(Insect& insect);
    /// With those on the limb that it has come to.
    void greet(Insect& insect);
    /// Has whatever goes wrong name the insect.
    void on_behalf_of(const Insect& insect, const std::function<void()>& action) const;

    /// @name Formulas
    /// They throw InvalidInput if a value is not finite.
    /// @{
    /// For some or all of its members, on its own limb unless another is given.
    [[nodiscard]] double evaluate(const InsectFormula& formula, InsectState& insect, const Cohort& who,
                                  std::optional<Slot> limb = std::nullopt) {
        return formula.constant ? *formula.constant : run(formula, insect, who, limb.value_or(insect.slot));
    }
    /// For each of these cohorts, which are in one stage.
    void evaluate(const InsectFormula& formula, InsectState& insect, std::span<const Cohort> cohorts,
                  std::vector<double>& values);
    /// @}

    [[nodiscard]] double next_uniform(InsectState& insect) const { return uniform(next_draw(insect)); }
    [[nodiscard]] double next_binomial(InsectState& insect, double count, double chance) const {
        return binomial(count, chance, next_draw(insect));
    }
    /// Of so many that are picked at random from all that are left, how many are in a part of those.
    [[nodiscard]] double next_picked(InsectState& insect, double picked, double part, double left) const;
    /// One of its species on its limb, a little way off, so that a family does not stand on one spot.
    InsectState& breed(InsectState& parent);
    /// To a random host within range. False if there is none.
    bool fly(InsectState& insect, double range, bool may_be_own_plant);
    /// Moves it to a limb of its plant by its `prefers`, if it has that. The fraction decides the sample.
    void choose_limb(InsectState& insect, double fraction);

private:
    struct Scratch;

    [[nodiscard]] Draw next_draw(InsectState& insect) const;
    [[nodiscard]] double run(const InsectFormula& formula, InsectState& insect, const Cohort& who, Slot limb);
    /// There are as many limbs as values. There may be just one cohort, for all of them.
    void run(const InsectFormula& formula, InsectState& insect, std::span<const Cohort> cohorts,
             std::span<const Slot> limbs, std::span<double> values);
    [[nodiscard]] double value_of(InsectValue input, InsectState& insect, const Cohort& who, Slot limb) const;

    Swarm& swarm_;
    Period period_;
    std::vector<Newborn>* nursery_;
    InsectId acting_{};
    Registers& registers_;
    Scratch& scratch_;
};

}  // namespace meristem::detail

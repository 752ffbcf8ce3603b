#pragma once

#include <meristem/framework/calendar.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/insect.h>
#include <meristem/framework/registry.h>
#include <meristem/framework/shoot.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace meristem {

namespace detail {
struct InsectModel;
}

enum class Food {
    limbs,   ///< Of the kind `name`: the one that it is on, or one at the tip where it stands.
    leaves,  ///< Its limb's foliage.
    sap,     ///< Its limb's attribute `name`, or else its plant's variable of that name.
    prey,    ///< Insects of the species `name` on its limb.
};

struct Diet {
    Food food = Food::limbs;
    std::string name{};
    /// In a unit of time: length, leaves, sap, or prey on average. Without it, all of a limb, one leaf or one
    /// prey a tick; sap needs one.
    std::optional<Formula> rate{};
    Formula when = true;
    Formula gain = 1;  ///< Energy for each unit eaten; a limb eaten whole is one unit.

    /// For prey, in place of a rate. Among N on its limb it eats attack N / (1 + attack handling N) in a unit
    /// of time, which is Holling's type II.
    std::optional<Formula> attack{};
    Formula handling = 0;               ///< The time that one prey takes.
    std::vector<std::string> stages{};  ///< Those of its prey that it takes; all, if empty.
    std::string tally{};                ///< A variable of the plant, to which it adds what it eats.
};

enum class InsectShape { beetle, aphid, larva, egg, pupa, moth };

enum class WhenCut {
    leaves,  ///< It is carried off with the cuttings.
    falls,   ///< It drops to the plant's foot, if the plant still has one.
};

/// How insects of one species behave. Formulas read the limb that the insect is on, and `insect.age`,
/// `insect.fed` (its last meal, 0 if it found none), `insect.neighbours`, `insect.along` and its attributes.
///
/// In each tick it eats the first food that it can, or else walks; pays its upkeep; changes attributes; and
/// then dies, breeds or flies if those conditions hold.
///
/// One with a *life cycle* takes its turns in steps of its own instead, whatever the world's dt is. It has
/// one if any setting from `stages` on is given, or a food has an `attack`. Its formulas can also read
/// `insect.stage`, `stage_age`, `development`, `hunger`, `count` and `prey`: see docs/life-cycles.md.
struct InsectSettings {
    std::string name{};
    std::string class_name = "insect";
    /// Values at birth: of new attributes, or of its class's, such as `energy`.
    std::vector<NamedValue> attributes{};
    std::vector<std::string> hosts{};  ///< The species of plant that it can live on; any, if empty.

    Strategy strategy = Strategy::random;
    Formula seeks = 0;      ///< For Strategy::gradient.
    Formula speed = 1;      ///< Length in a unit of time.
    Formula fork_time = 0;  ///< To step between a fork and the foot of one of its branches.
    std::vector<Diet> eats{};
    Formula upkeep = 0;                ///< Energy in a unit of time. It starves when its energy is gone.
    std::vector<Equation> set{};       ///< Its own attributes.
    std::vector<Equation> set_limb{};  ///< Attributes of its limb, in each tick in which it eats.
    Formula dies = false;
    Formula breeds = false;  ///< Each birth costs it the newborn's energy.
    Formula flies = false;
    Formula range = 10;  ///< Of a flight.
    WhenCut when_cut = WhenCut::leaves;

    double size = 0.2;  ///< Its drawn length.
    Colour colour{0.15, 0.12, 0.10};
    int spots = 0;
    InsectShape shape = InsectShape::beetle;

    /// How much it likes a limb, where it is released or lands. It picks among a sample, by these weights.
    std::optional<Formula> prefers{};

    /// Each stands for these settings while the insect is in it, and has the stage's name. The class,
    /// attributes, hosts and the next three are always the species'.
    std::vector<InsectSettings> stages{};
    bool is_colony = false;  ///< One object stands for all of them on a limb.
    /// Of the times and rates here. It is the world's by default, and a day in a world without a calendar.
    std::optional<Calendar::Unit> unit{};
    std::optional<double> step{};  ///< The time between its turns; an hour by default.

    std::optional<Formula> development{};  ///< In a unit of time, such as degree-days; 1 by default.
    std::optional<Formula> lasts{};        ///< The development at which the stage ends.
    std::optional<Formula> ends{};         ///< It also ends when this holds.
    std::optional<Formula> becomes{};   ///< The stage after it: the next by default, or death after the last.
    std::optional<Formula> survival{};  ///< The share that survives a unit of time.
    std::optional<Formula> mortality{};  ///< Further deaths, for each insect in a unit of time.
    std::optional<Formula> fecundity{};  ///< Births, for each insect in a unit of time.
    std::optional<Formula> offspring{};  ///< The stage of those; the first by default.
    /// Flights for each insect in a unit of time, to any host within `range`, its own included.
    std::optional<Formula> dispersal{};
};

class InsectSpecies {
public:
    /// Throws InvalidInput for an unknown class. Formulas are checked when it first meets a species of plant,
    /// whose parameters they can read.
    InsectSpecies(const Registry& registry, InsectSettings settings);

    [[nodiscard]] const std::string& name() const;

private:
    friend struct detail::InsectModel;
    explicit InsectSpecies(std::shared_ptr<const detail::InsectModel> model) : model_(std::move(model)) {}

    std::shared_ptr<const detail::InsectModel> model_;
};

}  // namespace meristem

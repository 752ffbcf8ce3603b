#pragma once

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
    sap,     ///< Its limb's attribute `name`.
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
};

enum class WhenCut {
    leaves,  ///< It is carried off with the cuttings.
    falls,   ///< It drops to the plant's foot, if the plant still has one.
};

/// How insects of one species behave. Formulas read the limb that the insect is on, and `insect.age`,
/// `insect.fed` (its last meal, 0 if it found none), `insect.neighbours`, `insect.along` and its attributes.
///
/// In each tick it eats the first food that it can, or else walks; pays its upkeep; changes attributes; and
/// then dies, breeds or flies if those conditions hold.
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

#pragma once

#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/systems/insects/insect_model.h>

// An insect species' formulas, compiled for one species of plant.
namespace meristem::detail {

struct InsectFormula {
    InsectFormula() = default;
    explicit InsectFormula(double value) : constant(value) {}
    /// Of a term in InsectModel::scope.
    InsectFormula(const Terms& terms, Term term);

    std::optional<double> constant;  ///< Most are, and need no program.
    Program program;
    std::vector<InsectValue> inputs;
    bool differs_by_cohort = false;  ///< Within one stage of one colony.
};

struct Meal {
    Food food = Food::limbs;
    std::optional<KindId> kind{};  ///< None if the plant has no such kind.
    AttributeId stock = core::leaves;
    std::optional<PlantVariableId> plant_stock{};  ///< In place of that.
    std::optional<PlantVariableId> tally{};
    const Diet* diet = nullptr;
    InsectFormula when{}, rate{}, gain{}, attack{}, handling{};
};

/// What it does in one stage.
struct Habits {
    const InsectSettings* settings = nullptr;
    std::vector<Meal> meals;
    InsectFormula seeks, speed, fork_time, upkeep, dies, breeds, flies, range, prefers;
    InsectFormula development, lasts, ends, becomes, survival, mortality, fecundity, offspring, dispersal;
    std::vector<std::pair<TraitId, InsectFormula>> set;
    std::vector<std::pair<AttributeId, InsectFormula>> set_limb;
};

/// It points into the insect's model.
struct CompiledBehaviour {
    /// Throws InvalidInput.
    CompiledBehaviour(const InsectModel& insect, const SpeciesModel& plant);

    const SpeciesModel* host;
    IdVector<StageId, Habits> stages;
};

}  // namespace meristem::detail

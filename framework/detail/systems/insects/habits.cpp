#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/systems/insects/habits.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// Random numbers go by the order in which formulas are compiled, so new ones come last.
class HabitsCompiler {
public:
    HabitsCompiler(const InsectModel& insect, const SpeciesModel& plant)
        : insect_(insect), plant_(plant), scope_(insect.scope(terms_, plant, used_)) {}

    [[nodiscard]] Habits compile_stage(StageId stage) {
        const InsectSettings& settings = insect_.in(stage);
        stage_ = insect_.stages[stage];
        Habits habits;
        habits.settings = &settings;
        for (const Diet& diet : settings.eats) habits.meals.push_back(compile_meal(diet));
        for (const auto& [compiled, formula] : {std::pair{&habits.seeks, &settings.seeks},
                                                {&habits.speed, &settings.speed},
                                                {&habits.fork_time, &settings.fork_time},
                                                {&habits.upkeep, &settings.upkeep},
                                                {&habits.dies, &settings.dies},
                                                {&habits.breeds, &settings.breeds},
                                                {&habits.flies, &settings.flies},
                                                {&habits.range, &settings.range}}) {
            *compiled = compile(*formula);
        }
        for (const auto& [name, value] : settings.set)
            habits.set.emplace_back(insect_.trait(name), compile(value));
        for (const auto& [name, value] : settings.set_limb)
            habits.set_limb.emplace_back(attribute(name), compile(value));
        if (insect_.settings.is_colony) check_for_colony(habits);

        const auto next_stage = static_cast<double>(index_of(stage) + 1);
        for (const auto& [compiled, formula, usual] : {std::tuple{&habits.prefers, &settings.prefers, 1.0},
                                                       {&habits.development, &settings.development, 1},
                                                       {&habits.lasts, &settings.lasts, HUGE_VAL},
                                                       {&habits.ends, &settings.ends, 0},
                                                       {&habits.becomes, &settings.becomes, next_stage},
                                                       {&habits.survival, &settings.survival, 1},
                                                       {&habits.mortality, &settings.mortality, 0},
                                                       {&habits.fecundity, &settings.fecundity, 0},
                                                       {&habits.offspring, &settings.offspring, 0},
                                                       {&habits.dispersal, &settings.dispersal, 0}}) {
            *compiled = formula->has_value() ? compile(**formula) : InsectFormula(usual);
        }
        return habits;
    }

private:
    [[nodiscard]] InsectFormula compile(const Formula& formula) {
        try {
            return {terms_, formula.compile(scope_)};
        } catch (const InvalidInput& error) {
            throw InvalidInput(error.where(),
                               fmt::format("on its host '{}': {}", plant_.name, error.cause()));
        }
    }

    [[noreturn]] void refuse_host(std::string_view what, const std::string& name,
                                  const std::vector<std::string>& known) const {
        throw InvalidInput(
            insect_.where,
            fmt::format("species '{}' has no {} '{}' for insect '{}'; declare it, or if it is no host, say "
                        "which are with 'hosts'{}",
                        plant_.name, what, name, insect_.settings.name, suggestion(name, known)));
    }

    [[nodiscard]] AttributeId attribute(const std::string& name) const {
        if (const auto id = plant_.kinds.find_attribute(name)) return *id;
        refuse_host("attribute", name, plant_.kinds.public_attribute_names());
    }

    void require(bool holds, const char* cause) const {
        if (holds) return;
        throw InvalidInput(insect_.where,
                           stage_.empty() ? cause : fmt::format("in stage '{}': {}", stage_, cause));
    }

    // With any of these, it would not be the mean of its individuals.
    void check_for_colony(const Habits& habits) const {
        require(habits.breeds.constant == 0, "a colony breeds at a rate: give it 'fecundity', not 'breeds'");
        require(habits.flies.constant == 0, "a colony spreads at a rate: give it 'dispersal', not 'flies'");
        require(habits.upkeep.constant == 0,
                "a colony's members share one energy: instead of 'upkeep', give it a 'mortality' by "
                "insect.hunger");
        for (const Meal& meal : habits.meals)
            require(meal.food != Food::prey || meal.diet->name != insect_.settings.name,
                    "a colony cannot eat its own species; use individuals, or a 'mortality' by "
                    "insect.neighbours");
    }

    void check_rate(const Diet& diet) const {
        require(diet.food != Food::sap || diet.rate, "eating sap needs a rate");
        require(!diet.attack || (diet.food == Food::prey && !diet.rate),
                "an attack is for prey, in place of a rate");
        require(!insect_.has_life_cycle || diet.rate || diet.attack,
                "an insect with a life cycle needs a rate for each food");
    }

    [[nodiscard]] Meal compile_meal(const Diet& diet) {
        check_rate(diet);
        const KindTable& kinds = plant_.kinds;
        Meal meal{.food = diet.food, .kind = kinds.find_kind(diet.name), .diet = &diet};
        if (diet.food == Food::sap) {
            if (!kinds.find_attribute(diet.name)) meal.plant_stock = kinds.find_plant_variable(diet.name);
            if (!meal.plant_stock) meal.stock = attribute(diet.name);
        }
        if (!diet.tally.empty()) {
            meal.tally = kinds.find_plant_variable(diet.tally);
            if (!meal.tally)
                refuse_host("variable under 'plant' called", diet.tally, kinds.plant_variable_names());
        }
        meal.when = compile(diet.when);
        meal.rate = compile(diet.rate.value_or(0));
        meal.gain = compile(diet.gain);
        meal.attack = compile(diet.attack.value_or(0));
        meal.handling = compile(diet.handling);
        return meal;
    }

    const InsectModel& insect_;
    const SpeciesModel& plant_;
    std::string stage_;
    Terms terms_;
    std::set<AttributeId> used_;
    Scope scope_;
};

}  // namespace

InsectFormula::InsectFormula(const Terms& terms, Term term) {
    // One that is not finite is an error only once it is used.
    if (const auto value = terms.constant_value(term); value && std::isfinite(*value)) {
        constant = value;
        return;
    }
    program = Program(terms, term);
    for (const Term part : terms.needed_for(std::span(&term, 1))) {
        differs_by_cohort = differs_by_cohort || is_draw(terms[part]);
        if (terms[part].op != Op::live) continue;
        const auto input = static_cast<InsectValue>(terms[part].probe.attribute);
        inputs.push_back(input);
        for (const InsectValue own : {InsectValue::age, InsectValue::fed, InsectValue::stage_age,
                                      InsectValue::development, InsectValue::hunger})
            differs_by_cohort = differs_by_cohort || input == own;
    }
}

CompiledBehaviour::CompiledBehaviour(const InsectModel& insect, const SpeciesModel& plant) : host(&plant) {
    insect.stages.for_each_id(
        [&](StageId stage) { stages.push_back(HabitsCompiler(insect, plant).compile_stage(stage)); });
}

}  // namespace meristem::detail

#include <meristem/framework/detail/systems/insects/behaviour.h>
#include <meristem/framework/maths.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// Ten bites of a tenth finish a limb.
constexpr double least_leftover = 1e-9;

struct Intake {
    double eaten = 0.0;
    double hunger = 0.0;  ///< The share of its appetite that is left.
};

// The ground, if there is none.
Slot limb_to_eat(const Meal& meal, const InsectState& insect) {
    const PlantState& plant = *insect.plant;
    std::vector<Slot> in_reach{insect.slot};
    if (insect.along == 1) plant.tree().append_children(insect.slot, in_reach);
    const auto food = std::ranges::find_if(in_reach, [&](Slot slot) {
        return meal.kind && plant.kinds().extends(plant.kind(slot), *meal.kind);
    });
    return food == in_reach.end() ? ground : *food;
}

// Oldest first, for as long as `visit` returns true. It must not kill them.
template <class Visit>
void for_each_prey(Slot limb, const Diet& diet, const InsectState& insect, Visit visit) {
    for (const auto& [id, other] : insect.on_plant->on(limb).all) {
        InsectState& prey = InsectState::of(*other);
        if (&prey == &insect || prey.model->settings.name != diet.name) continue;
        for (Cohort& cohort : prey.cohorts()) {
            const bool is_edible =
                diet.stages.empty() || std::ranges::count(diet.stages, prey.model->stages[cohort.stage]) > 0;
            if (is_edible && !visit(prey, cohort)) return;
        }
    }
}

double count_prey(Slot limb, const Diet& diet, const InsectState& insect, double enough = HUGE_VAL) {
    double count = 0;
    for_each_prey(limb, diet, insect, [&](const InsectState& /*prey*/, const Cohort& cohort) {
        count += cohort.count;
        return count < enough;
    });
    return count;
}

double stock_of(const Meal& meal, const InsectState& insect) {
    return meal.plant_stock ? insect.plant->variable(*meal.plant_stock)
                            : insect.plant->get(meal.stock, insect.slot);
}

bool is_at_hand(const Meal& meal, const InsectState& insect) {
    if (meal.food == Food::limbs) return limb_to_eat(meal, insect) != ground;
    if (meal.food == Food::prey) return count_prey(insect.slot, *meal.diet, insect, 0) > 0;
    return stock_of(meal, insect) > 0;
}

const Meal* choose_meal(InsectRound& round, InsectState& insect, const Cohort& who) {
    for (const Meal& meal : round.habits(insect, who.stage).meals) {
        if (is_at_hand(meal, insect) && round.evaluate(meal.when, insect, who) != 0) return &meal;
    }
    return nullptr;
}

double eat_limb(const Meal& meal, double bite, InsectState& insect) {
    PlantState& plant = *insect.plant;
    const Slot food = limb_to_eat(meal, insect);
    const double length = plant.column(core::length)[food];
    if (meal.diet->rate && length - bite > least_leftover * bite) {
        plant.set(core::length, food, length - bite);
        return bite;
    }
    insect.on_plant->step_down(PlantView(plant), food);
    plant.facade().cut(plant.id_of(food), 0);
    return meal.diet->rate ? length : 1;
}

double eat_stock(const Meal& meal, double bite, InsectState& insect) {
    const double stock = stock_of(meal, insect);
    const double eaten = std::min(bite, stock);
    meal.plant_stock ? insect.plant->set_variable(*meal.plant_stock, stock - eaten)
                     : insect.plant->set(meal.stock, insect.slot, stock - eaten);
    return eaten;
}

// Without a life cycle, a predator takes the oldest.
double eat_prey(const Diet& diet, double average, InsectRound& round, InsectState& insect) {
    const double wanted = std::floor(average + round.next_uniform(insect));
    if (wanted == 0) return 0;
    const bool takes_oldest = !insect.model->has_life_cycle;
    double present = count_prey(insect.slot, diet, insect, takes_oldest ? wanted : HUGE_VAL);
    const double kills = std::min(wanted, present);
    double to_kill = kills;
    std::vector<InsectState*> victims;
    for_each_prey(insect.slot, diet, insect, [&](InsectState& prey, Cohort& cohort) {
        const double taken = takes_oldest ? std::min(to_kill, cohort.count)
                                          : round.next_picked(insect, to_kill, cohort.count, present);
        present -= cohort.count;
        cohort.count -= taken;
        to_kill -= taken;
        if (taken > 0 && (victims.empty() || victims.back() != &prey)) victims.push_back(&prey);
        return to_kill > 0;
    });
    for (InsectState* prey : victims) prey->recount();
    return kills;
}

// Holling's type II, while the prey run down: Rogers' equation, kills = prey (1 - exp(-attack (time -
// handling kills))). It is convex, so Newton's method comes down to the root from above.
double expected_kills(double prey, double attack, double handling, double time) {
    double kills = handling > 0 ? std::min(prey, time / handling) : prey;
    for (int steps = 0; steps < 50; ++steps) {
        const double caught = -maths::expm1(-attack * (time - handling * kills));
        const double excess = (kills - prey * caught) / (1 + prey * attack * handling * (1 - caught));
        kills -= excess;
        if (excess <= 1e-9 * kills) break;
    }
    return std::max(kills, 0.0);
}

Intake hunt(const Meal& meal, InsectRound& round, InsectState& insect, const Cohort& who) {
    const double attack = round.evaluate(meal.attack, insect, who);
    const double handling = round.evaluate(meal.handling, insect, who);
    if (attack < 0 || handling < 0) throw InvalidInput("its attack and handling must not be negative");
    const double time = round.span(insect) * who.count;
    const double kills = expected_kills(count_prey(insect.slot, *meal.diet, insect), attack, handling, time);
    return {eat_prey(*meal.diet, kills, round, insect), std::max(1 - kills * handling / time, 0.0)};
}

Intake eat(const Meal& meal, InsectRound& round, InsectState& insect, const Cohort& who) {
    if (meal.diet->attack) return hunt(meal, round, insect, who);
    const double bite =
        meal.diet->rate ? round.evaluate(meal.rate, insect, who) * round.span(insect) * who.count : 1;
    if (bite < 0) throw InvalidInput("its rate of eating is negative");
    const auto hunger_with = [bite](double amount) { return amount < bite ? 1 - amount / bite : 0; };
    if (meal.food == Food::prey) {
        const double at_hand = count_prey(insect.slot, *meal.diet, insect, bite);
        return {eat_prey(*meal.diet, bite, round, insect), hunger_with(at_hand)};
    }
    double eaten = (meal.food == Food::limbs ? eat_limb : eat_stock)(meal, bite, insect);
    // A colony's bite may be many limbs.
    while (meal.food == Food::limbs && insect.is_colony() && insect.plant != nullptr &&
           bite - eaten > least_leftover * bite && is_at_hand(meal, insect))
        eaten += eat_limb(meal, bite - eaten, insect);
    return {eaten, hunger_with(eaten)};
}

}  // namespace

bool finds_food(InsectRound& round, InsectState& insect) {
    return choose_meal(round, insect, insect.whole) != nullptr;
}

double prey_on(Slot limb, const Habits& habits, const InsectState& insect) {
    double count = 0;
    for (const Meal& meal : habits.meals) {
        if (meal.food == Food::prey) count += count_prey(limb, *meal.diet, insect);
    }
    return count;
}

bool feed(InsectRound& round, InsectState& insect) {
    bool has_found_any = false;
    for_each_stage(insect.cohorts(), [&](std::span<Cohort> stage) {
        if (insect.plant == nullptr) return;
        PlantState& plant = *insect.plant;
        const Cohort who = pooled(stage);
        Intake intake{0, round.habits(insect, who.stage).meals.empty() ? 0.0 : 1.0};
        if (const Meal* meal = insect.busy == 0 ? choose_meal(round, insect, who) : nullptr) {
            const double gain = round.evaluate(meal->gain, insect, who);
            intake = eat(*meal, round, insect, who);
            insect.insect->energy += gain * intake.eaten / insect.whole.count;
            if (meal->tally) plant.set_variable(*meal->tally, plant.variable(*meal->tally) + intake.eaten);
            has_found_any = true;
        }
        for (Cohort& cohort : stage) {
            cohort.fed = intake.eaten / who.count;
            if (insect.model->has_life_cycle) cohort.hunger = intake.hunger;
        }
    });
    if (insect.is_colony()) {
        const Cohort all = pooled(insect.members);
        insect.whole.fed = all.fed;
        insect.whole.hunger = all.hunger;
    }
    return has_found_any;
}

}  // namespace meristem::detail

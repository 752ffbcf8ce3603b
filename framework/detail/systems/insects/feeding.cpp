#include <meristem/framework/detail/systems/insects/behaviour.h>

#include <algorithm>

namespace meristem::detail {
namespace {

using Meal = CompiledBehaviour::Meal;

// Ten bites of a tenth finish a limb.
constexpr double least_leftover = 1e-9;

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

Insect* prey_to_eat(const Meal& meal, const InsectState& insect) {
    for (const auto& [id, other] : insect.on_plant->on(insect.slot)) {
        if (other != insect.insect && other->species() == meal.prey) return other;
    }
    return nullptr;
}

bool is_at_hand(const Meal& meal, const InsectState& insect) {
    if (meal.food == Food::limbs) return limb_to_eat(meal, insect) != ground;
    if (meal.food == Food::prey) return prey_to_eat(meal, insect) != nullptr;
    return insect.plant->get(meal.sap, insect.slot) > 0;
}

const Meal* choose_meal(Swarm& swarm, InsectState& insect) {
    for (const Meal& meal : swarm.behaviour(insect).meals) {
        if (is_at_hand(meal, insect) && swarm.evaluate(meal.when, insect) != 0) return &meal;
    }
    return nullptr;
}

double eat_limb(const Meal& meal, double bite, InsectState& insect) {
    PlantState& plant = *insect.plant;
    const Slot food = limb_to_eat(meal, insect);
    const double length = plant.column(core::length)[food];
    if (meal.has_rate && length - bite > least_leftover * bite) {
        plant.set(core::length, food, length - bite);
        return bite;
    }
    insect.on_plant->step_down(PlantView(plant), food);
    plant.facade().cut(plant.id_of(food), 0);
    return meal.has_rate ? length : 1;
}

double eat_prey(const Meal& meal, double average, Swarm& swarm, InsectState& insect) {
    const double wanted = std::floor(average + swarm.next_uniform(insect));
    double eaten = 0;
    for (const Insect* prey = prey_to_eat(meal, insect); prey != nullptr && eaten < wanted;
         prey = prey_to_eat(meal, insect)) {
        InsectState::of(*prey).die();
        ++eaten;
    }
    return eaten;
}

}  // namespace

bool finds_food(Swarm& swarm, InsectState& insect) {
    return choose_meal(swarm, insect) != nullptr;
}

std::optional<double> feed(Swarm& swarm, InsectState& insect) {
    const Meal* meal = choose_meal(swarm, insect);
    if (meal == nullptr) return std::nullopt;
    const double gain = swarm.evaluate(meal->gain, insect);
    const double bite =
        meal->has_rate ? swarm.evaluate(meal->rate, insect) * insect.clock->duration(insect.clock->step())
                       : 1;
    if (bite < 0) throw InvalidInput("its rate of eating is negative");
    double eaten = 0;
    if (meal->food == Food::limbs) {
        eaten = eat_limb(*meal, bite, insect);
    } else if (meal->food == Food::prey) {
        eaten = eat_prey(*meal, bite, swarm, insect);
    } else {
        const double stock = insect.plant->get(meal->sap, insect.slot);
        eaten = std::min(bite, stock);
        insect.plant->set(meal->sap, insect.slot, stock - eaten);
    }
    insect.insect->energy += gain * eaten;
    return eaten;
}

}  // namespace meristem::detail

#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/behaviour.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

namespace meristem {
namespace {

using detail::InsectState;

InsectState& living(const Insect& insect) {
    if (!insect.is_alive()) throw InvalidInput("a dead insect cannot act");
    return InsectState::of(insect);
}

void change_attributes(detail::InsectRound& round, InsectState& insect, const detail::Habits& habits) {
    if (habits.set.empty() && habits.set_limb.empty()) return;
    const bool has_eaten = insect.whole.fed > 0;
    std::vector<double> values;
    values.reserve(habits.set.size() + habits.set_limb.size());
    for (const auto& change : habits.set)
        values.push_back(round.evaluate(change.second, insect, insect.whole));
    for (const auto& change : habits.set_limb)
        values.push_back(has_eaten ? round.evaluate(change.second, insect, insect.whole) : 0);
    auto value = values.begin();
    for (const auto& change : habits.set) insect.trait(change.first) = *value++;
    const detail::KindEntry& kind = insect.plant->kinds()[insect.plant->kind(insect.slot)];
    for (const auto& change : habits.set_limb) {
        if (has_eaten && kind.fields[change.first].present)
            insect.plant->set(change.first, insect.slot, *value);
        ++value;
    }
}

}  // namespace

double InsectContext::time() const {
    return round_->time();
}

double InsectContext::dt() const {
    return round_->span(InsectState::of(*insect_));
}

double InsectContext::uniform(double low, double high) {
    return low + (high - low) * round_->next_uniform(InsectState::of(*insect_));
}

void InsectContext::behave() {
    InsectState& insect = living(*insect_);
    const detail::Habits& habits = round_->habits(insect, insect.whole.stage);
    const auto value = [&](const detail::InsectFormula& formula) {
        return round_->evaluate(formula, insect, insect.whole);
    };
    const Strategy strategy = habits.settings->strategy;
    const bool has_life_cycle = insect.model->has_life_cycle;
    // A walk that cost a whole step of feeding would make the appetite depend on the step.
    if (has_life_cycle && strategy != Strategy::still && (insect.busy > 0 || !finds_food(*round_, insect)))
        walk(strategy);
    if (!feed(*round_, insect) && !has_life_cycle) walk(strategy);
    if (!insect_->is_alive()) return;

    const double upkeep = value(habits.upkeep) * dt();
    insect_->energy -= upkeep;
    change_attributes(*round_, insect, habits);
    if (upkeep > 0 && insect_->energy <= 1e-9 * upkeep) return insect.die();
    if (has_life_cycle) {
        live(*round_, insect);
    } else if (value(habits.dies) != 0) {
        insect.die();
    }
    if (!insect_->is_alive()) return;
    if (value(habits.breeds) != 0) insect_->energy -= breed().energy;
    if (value(habits.flies) != 0) fly(value(habits.range));
}

void InsectContext::walk(Strategy strategy) {
    detail::walk(*round_, living(*insect_), strategy);
}

void InsectContext::move_to(LimbId limb, double along) {
    const auto& plants = round_->swarm().world().plants();
    if (limb.plant >= plants.next_id() || !(along >= 0 && along <= 1))
        throw InvalidInput("there is no such place to move to");
    if (plants.headers.owner(limb.plant) != round_->swarm().world().collectives().rank())
        throw InvalidInput("another process holds that plant, and only a flight reaches it");
    detail::PlantState& host = detail::PlantState::of(plants.facade(limb.plant));
    living(*insect_).place(host, host.slot_of(limb), along, true);
}

bool InsectContext::fly(double range) {
    return round_->fly(living(*insect_), range, false);
}

Plant& InsectContext::plant() {
    return living(*insect_).plant->facade();
}

std::vector<Insect*> InsectContext::neighbours() {
    const InsectState& insect = living(*insect_);
    std::vector<Insect*> others = insect.on_plant->list(insect.slot);
    std::erase(others, insect_);
    return others;
}

Insect& InsectContext::breed() {
    return *round_->breed(living(*insect_)).insect;
}

void InsectContext::kill(Insect& insect) {
    if (InsectState::of(insect).clock != &round_->swarm().world().clock())
        throw InvalidInput("that insect is another world's");
    InsectState::of(insect).die();
}

}  // namespace meristem

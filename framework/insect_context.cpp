#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/behaviour.h>

namespace meristem {
namespace {

using detail::InsectState;

InsectState& living(const Insect& insect) {
    if (!insect.is_alive()) throw InvalidInput("a dead insect cannot act");
    return InsectState::of(insect);
}

void change_attributes(detail::Swarm& swarm, InsectState& insect) {
    const detail::CompiledBehaviour& behaviour = swarm.behaviour(insect);
    std::vector<double> values;
    values.reserve(behaviour.set.size() + behaviour.set_limb.size());
    for (const auto& change : behaviour.set) values.push_back(swarm.evaluate(change.second, insect));
    for (const auto& change : behaviour.set_limb)
        values.push_back(insect.fed > 0 ? swarm.evaluate(change.second, insect) : 0);
    auto value = values.begin();
    for (const auto& change : behaviour.set) insect.trait(change.first) = *value++;
    const detail::KindEntry& kind = insect.plant->kinds()[insect.plant->kind(insect.slot)];
    for (const auto& change : behaviour.set_limb) {
        if (insect.fed > 0 && kind.fields[change.first].present)
            insect.plant->set(change.first, insect.slot, *value);
        ++value;
    }
}

}  // namespace

double InsectContext::time() const {
    return swarm_->world().clock().time();
}

double InsectContext::dt() const {
    return swarm_->world().clock().duration(swarm_->world().clock().step());
}

double InsectContext::uniform(double low, double high) {
    return low + (high - low) * swarm_->next_uniform(InsectState::of(*insect_));
}

void InsectContext::behave() {
    InsectState& insect = living(*insect_);
    const detail::CompiledBehaviour& behaviour = swarm_->behaviour(insect);
    const auto value = [&](const detail::Program& formula) { return swarm_->evaluate(formula, insect); };
    const std::optional<double> eaten = insect.busy == 0 ? detail::feed(*swarm_, insect) : std::nullopt;
    insect.fed = eaten.value_or(0);
    if (!eaten) walk(insect.model->settings.strategy);
    if (!insect_->is_alive()) return;

    const double upkeep = value(behaviour.upkeep) * dt();
    insect_->energy -= upkeep;
    change_attributes(*swarm_, insect);
    if ((upkeep > 0 && insect_->energy <= 1e-9 * upkeep) || value(behaviour.dies) != 0) return insect.die();
    if (value(behaviour.breeds) != 0) insect_->energy -= breed().energy;
    if (value(behaviour.flies) != 0) fly(value(behaviour.range));
}

void InsectContext::walk(Strategy strategy) {
    detail::walk(*swarm_, living(*insect_), strategy);
}

void InsectContext::move_to(LimbId limb, double along) {
    const auto& plants = swarm_->world().plants();
    if (limb.plant >= plants.next_id() || !(along >= 0 && along <= 1))
        throw InvalidInput("there is no such place to move to");
    if (plants.headers.owner(limb.plant) != swarm_->world().collectives().rank())
        throw InvalidInput("another process holds that plant, and only a flight reaches it");
    detail::PlantState& host = detail::PlantState::of(plants.facade(limb.plant));
    living(*insect_).place(host, host.slot_of(limb), along, true);
}

bool InsectContext::fly(double range) {
    InsectState& insect = living(*insect_);
    const std::optional<PlantId> host =
        swarm_->pick_host(*insect.model, insect.plant->id(), range, [this](std::size_t count) {
            return static_cast<std::size_t>(uniform(0, static_cast<double>(count)));
        });
    if (!host) return false;
    insect.flight = {*host, uniform(0, 1), uniform(0, 1)};
    return true;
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

// A little way off, so that a colony does not stand on one spot.
Insect& InsectContext::breed() {
    InsectState& parent = living(*insect_);
    const auto when = static_cast<std::uint64_t>(parent.clock->tick());
    const std::uint64_t key =
        detail::combine_keys(detail::combine_keys(parent.random_key, when), parent.draws);
    return swarm_->add(parent.model, *parent.plant, parent.slot,
                       std::clamp(parent.along + uniform(-0.4, 0.4), 0.0, 1.0), key);
}

void InsectContext::kill(Insect& insect) {
    if (InsectState::of(insect).clock != &swarm_->world().clock())
        throw InvalidInput("that insect is another world's");
    InsectState::of(insect).die();
}

}  // namespace meristem

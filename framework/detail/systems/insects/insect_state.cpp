#include <meristem/framework/detail/systems/insects/insect_state.h>

namespace meristem::detail {

void InsectState::take_up(std::vector<Cohort> given, const std::vector<std::string>& stages) {
    for (Cohort& cohort : given) cohort.stage = model->stage(stages[index_of(cohort.stage)]);
    if (!model->settings.is_colony && (given.size() != 1 || given.front().count != 1))
        throw InvalidInput("insect '" + model->settings.name + "' lives singly, so it cannot be a colony");
    whole = given.front();
    members = model->settings.is_colony ? std::move(given) : std::vector<Cohort>();
    recount();
    if (plant != nullptr) alight(*plant, slot);
}

void InsectState::recount() {
    if (!is_colony()) {
        if (whole.count == 0) die();
        return;
    }
    tidy(members);
    if (members.empty()) return die();
    whole = pooled(members);
    double most = 0;
    for_each_stage(std::span(members), [&](std::span<const Cohort> stage) {
        double count = 0;
        for (const Cohort& cohort : stage) count += cohort.count;
        if (count > most) whole.stage = stage.front().stage;
        most = std::max(most, count);
    });
}

double& InsectState::trait(TraitId trait_id) {
    const std::vector<InsectClass::Member>& of_class = model->insect_class.attributes;
    const std::size_t place = index_of(trait_id);
    return place < of_class.size() ? of_class[place].in(*insect) : own_traits[place - of_class.size()];
}

void InsectState::alight(PlantState& host, Slot limb) {
    if (plant != nullptr) on_plant->remove(slot, id);
    plant = &host;
    slot = limb;
    on_plant = &PlantView(host).data<InsectsByLimb>();
    on_plant->add(limb, id, *insect);
}

void InsectState::place(PlantState& host, Slot limb, double at, bool upwards) {
    if (plant != &host || slot != limb) alight(host, limb);
    along = at;
    climbing = upwards;
    next_child = 0;
}

void InsectState::join_colony() {
    if (!is_colony() || plant == nullptr || flight) return;
    const std::vector<Insect*>& colonies = on_plant->on(slot).colonies;
    const auto found = std::ranges::find_if(colonies, [this](const Insect* other) {
        return other != insect && of(*other).model == model && !of(*other).flight;
    });
    if (found == colonies.end()) return;
    InsectState& older = (*found)->id() < id ? of(**found) : *this;
    InsectState& younger = (*found)->id() < id ? *this : of(**found);
    const double share = younger.whole.count / (older.whole.count + younger.whole.count);
    model->traits.for_each_id(
        [&](TraitId each) { older.trait(each) = std::lerp(older.trait(each), younger.trait(each), share); });
    older.members.insert(older.members.end(), younger.members.begin(), younger.members.end());
    older.recount();
    younger.die();
}

void InsectState::die() {
    if (plant != nullptr) on_plant->remove(slot, id);
    plant = nullptr;
}

}  // namespace meristem::detail

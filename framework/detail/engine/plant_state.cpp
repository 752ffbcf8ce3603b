#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/waking.h>
#include <meristem/framework/detail/engine/world_state.h>

namespace meristem::detail {

PlantState::PlantState(WorldState& world, PlantOrigin origin)
    : PlantStore(origin.id, origin.foot, std::move(origin.parameters),
                 {&origin.species->kinds, &world.clock(), &world.settings().terrain, &world.threads()}),
      agendas(origin.species->rules.size()),
      world_(&world),
      species_(std::move(origin.species)),
      random_key_(origin.random_key) {
    reports_growth = !species_->concentrations.empty();
    agendas.for_each_id([this](RuleId rule) {
        if (species().rules[rule].dependencies.is_for_plant) wake_all(*this, rule);
    });
}

PlantState::~PlantState() {
    release_facade().reset();
}

Plant& PlantState::facade() const {
    Plant* known = facade_.load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    std::unique_ptr<Plant> made = new_facade(world_->plants(), id(), const_cast<PlantState*>(this));
    return facade_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
}

std::unique_ptr<Plant> PlantState::release_facade() {
    std::unique_ptr<Plant> released(facade_.exchange(nullptr));
    if (released) released->state_ = nullptr;
    return released;
}

const SpeciesModel& PlantState::species_of(const Plant& plant) {
    return plant.state_ != nullptr ? plant.state_->species() : *plant.list_->headers.species(plant.id_);
}

PlantOrigin PlantState::origin() const {
    return {id(), species_, poses().pose(ground), random_key_, parameters()};
}

bool PlantState::is_covered(RuleId rule, Slot slot) const {
    const std::vector<KindId>& covered = species().rules[rule].kinds;
    return tree().alive(slot) && std::ranges::find(covered, kind(slot)) != covered.end();
}

void PlantState::list_covered(RuleId rule, const SlotSet& limbs, std::vector<Slot>& slots) const {
    if (species().rules[rule].dependencies.is_for_plant)
        return slots.assign(limbs.empty() || tree().size() == 0 ? 0 : 1, ground);
    const bool visits_newborn = species().rules[rule].dependencies.visits_newborn;
    const std::vector<KindId>& kinds = species().rules[rule].kinds;
    thread_local std::vector<const SlotSet*> storage;
    std::vector<const SlotSet*>& of_kinds = storage;
    of_kinds.clear();
    for (std::size_t i = 0; i < kinds.size() && !limbs.empty(); ++i) {
        if (!limbs_of(kinds[i]).empty()) of_kinds.push_back(&limbs_of(kinds[i]));
    }
    const auto covered = [&](std::size_t position) {
        SlotSet::Word bits = 0;
        for (const SlotSet* of_kind : of_kinds) bits |= of_kind->word(position);
        return visits_newborn ? bits : bits & ~newborn().word(position);
    };
    slots.clear();
    limbs.for_each_chunk(
        covered, [&](std::span<const Slot> some) { slots.insert(slots.end(), some.begin(), some.end()); });
}

void PlantState::check_room(std::size_t births) const {
    world_->census().check_room(turn.births, births);
}

void PlantState::make_room(std::size_t births) {
    check_room(births);
    make_room_for_arrivals(births);
    turn.births += births;
    world_->census().charge(births);
}

void PlantState::make_room_for_arrivals(std::size_t limbs) {
    reserve(limbs);
    world_->census().count_arrivals(limbs, tree().size() == 0 && limbs > 0);
}

void PlantState::credit(RuleId rule, std::span<const Slot> slots) {
    if (world_->keeps_traces) trace.edit().note(rule, slots, clock().tick());
}

void PlantState::credit(RuleId rule, const SlotSet& slots) {
    slots.for_each_chunk([&](std::span<const Slot> some) { credit(rule, some); });
}

void PlantState::on_written(const WrittenLimbs& written) {
    world_->activate(*this);
    wake_readers(*this, written);
    for (const AttributeId attribute : written.attributes) {
        const SlotSet& slots = written.slots[attribute];
        if (acting && !kinds().is_internal(attribute)) credit(*acting, slots);
        systems.note_written(attribute, slots);
        marked_children.note_written(*this, attribute, slots);
    }
}

bool PlantState::is_watched(AttributeId attribute) const {
    return world_->watches(kinds().attribute_names()[attribute]);
}

void PlantState::on_variable_written(PlantVariableId id) {
    world_->activate(*this);
    agendas.for_each_id([&](RuleId rule) {
        if (species().rules[rule].dependencies.plant_variables.contains(id)) wake_all(*this, rule);
    });
}

void PlantState::on_edit() {
    world_->activate(*this);
}

void PlantState::on_relinked(Topic topic, const SlotSet& slots) {
    if (topic == Topic::parent_link)
        slots.for_each_chunk([this](auto some) { marked_children.note_arrivals(*this, some); });
    wake_readers(*this, topic, slots);
}

void PlantState::on_converted(const SlotSet& slots) {
    agendas.for_each_id([&](RuleId rule) {
        if (!species().rules[rule].kinds.empty()) agendas[rule].awake.insert(slots);
    });
    if (acting) credit(*acting, slots);
    wake_readers(*this, Topic::kind, slots);
    systems.note_changed(slots);
}

void PlantState::on_destroyed(std::span<const Slot> slots) {
    if (!trace->empty()) {
        for (const Slot slot : slots) trace.edit().forget(slot);
    }
    marked_children.forget(slots);
    agendas.for_each_id([&](RuleId rule) {
        if (species().rules[rule].dependencies.hears_departures) agendas[rule].awake.insert(slots);
    });
    systems.note_changed(slots);
    world_->census().count_removals(slots.size(), tree().size() == 0 && !slots.empty());
}

void PlantState::on_settled(const SlotSet& moved, std::size_t count) {
    turn.moved += count;
    systems.note_changed(moved);
    wake_readers(*this, Topic::pose, moved);
    agendas.for_each_id([&](RuleId rule) {
        if (!std::exchange(agendas[rule].has_seen_newborn, false) && !species().rules[rule].kinds.empty())
            agendas[rule].awake.insert(newborn());
    });
}

}  // namespace meristem::detail

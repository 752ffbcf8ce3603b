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
      random_key_(origin.random_key),
      facade_(new_facade(world.plants(), origin.id, this)) {
    reports_growth = !species_->concentrations.empty();
}

const SpeciesModel& PlantState::species_of(const Plant& plant) {
    return plant.state_ != nullptr ? plant.state_->species() : *plant.list_->headers[plant.id_].species;
}

PlantOrigin PlantState::origin() const {
    return {id(), species_, poses().pose(ground), random_key_, parameters()};
}

bool PlantState::is_covered(RuleId rule, Slot slot) const {
    const std::vector<KindId>& covered = species().rules[rule].kinds;
    return tree().alive(slot) && std::ranges::find(covered, kind(slot)) != covered.end();
}

void PlantState::list_covered(RuleId rule, const SlotSet& limbs, std::vector<Slot>& slots) const {
    const bool visits_newborn = species().rules[rule].dependencies.visits_newborn;
    const std::vector<KindId>& kinds = species().rules[rule].kinds;
    slots.clear();
    limbs.for_each_word([&](std::size_t position, SlotSet::Word bits) {
        SlotSet::Word covered = 0;
        for (const KindId kind : kinds) covered |= limbs_of(kind).word(position);
        if (!visits_newborn) covered &= ~newborn().word(position);
        SlotSet::append_word(position, bits & covered, slots);
    });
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
    if (world_->keeps_traces) trace.note(rule, slots, clock().tick());
}

bool PlantState::on_written(AttributeId attribute, std::span<const Slot> slots) {
    world_->activate(*this);
    if (acting && !kinds().is_internal(attribute)) credit(*acting, slots);
    wake_readers(*this, topic_of(attribute), slots);
    systems.note_written(attribute, slots);
    return world_->watches(kinds().attribute_names()[attribute]);
}

bool PlantState::on_written_to_most(AttributeId attribute, const SlotSet& slots) {
    if (acting) {
        std::vector<Slot> listed;
        slots.append_to(listed);
        return on_written(attribute, listed);
    }
    world_->activate(*this);
    for (const Listener& listener : species().listeners(topic_of(attribute))) wake_all(*this, listener.rule);
    systems.note_written(attribute, slots);
    return world_->watches(kinds().attribute_names()[attribute]);
}

void PlantState::on_edit() {
    world_->activate(*this);
}

void PlantState::on_relinked(Topic topic, std::span<const Slot> slots) {
    wake_readers(*this, topic, slots);
}

void PlantState::on_converted(std::span<const Slot> slots) {
    agendas.for_each_id([&](RuleId rule) {
        if (!species().rules[rule].kinds.empty()) agendas[rule].awake.insert(slots);
    });
    if (acting) credit(*acting, slots);
    wake_readers(*this, Topic::kind, slots);
    systems.note_changed(slots);
}

void PlantState::on_destroyed(std::span<const Slot> slots) {
    for (const Slot slot : slots) trace.forget(slot);
    systems.note_changed(slots);
    world_->census().count_removals(slots.size(), tree().size() == 0 && !slots.empty());
}

void PlantState::on_settled(std::span<const Slot> moved) {
    turn.moved += moved.size();
    systems.note_changed(moved);
    wake_readers(*this, Topic::pose, moved);
    agendas.for_each_id([&](RuleId rule) {
        if (!std::exchange(agendas[rule].has_seen_newborn, false) && !species().rules[rule].kinds.empty())
            agendas[rule].awake.insert(newborn());
    });
}

}  // namespace meristem::detail

#include <meristem/framework/detail/engine/waking.h>

namespace meristem::detail {
namespace {

void wake_parents(const Tree& tree, std::span<const Slot> slots, Whose read, SlotSet& awake) {
    for (const Slot slot : slots) {
        if (read == Whose::children || !tree.lateral(slot)) awake.insert(tree.parent(slot));
    }
}

void wake_siblings(const Tree& tree, std::span<const Slot> slots, SlotSet& awake) {
    SlotSet parents;
    for (const Slot slot : slots) parents.insert(tree.parent(slot));
    std::vector<Slot> siblings;
    parents.for_each([&](Slot parent) { tree.append_children(parent, siblings); });
    awake.insert(siblings);
}

}  // namespace

void wake_readers(PlantState& plant, Topic topic, std::span<const Slot> slots) {
    const Tree& tree = plant.tree();
    thread_local std::vector<Slot> children;
    children.clear();
    for (const Listener& listener : plant.species().listeners(topic)) {
        SlotSet& awake = plant.agendas[listener.rule].awake;
        if (listener.whose == Whose::own) {
            awake.insert(slots);
        } else if (is_most_of(tree, slots.size())) {
            wake_all(plant, listener.rule);
        } else if (listener.whose == Whose::siblings) {
            wake_siblings(tree, slots, awake);
        } else if (listener.whose == Whose::parent) {
            if (children.empty()) {
                for (const Slot slot : slots) tree.append_children(slot, children);
            }
            awake.insert(children);
        } else {
            wake_parents(tree, slots, listener.whose, awake);
        }
    }
}

void wake_all(PlantState& plant, RuleId rule) {
    for (const KindId kind : plant.species().rules[rule].kinds)
        plant.agendas[rule].awake.insert(plant.limbs_of(kind));
}

void wake_readers_of_removals(PlantState& plant) {
    plant.agendas.for_each_id([&](RuleId rule) {
        if (plant.species().rules[rule].dependencies.wakes_on_removals) wake_all(plant, rule);
    });
}

}  // namespace meristem::detail

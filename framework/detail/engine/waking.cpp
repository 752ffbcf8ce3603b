#include <meristem/framework/detail/engine/waking.h>

#include <tuple>

namespace meristem::detail {
namespace {

// When nearly every limb changed, finding their relatives costs more than taking them all.
bool is_most_of(const Tree& tree, const SlotSet& changed) {
    constexpr std::size_t fewest = 256;
    return tree.size() >= fewest && changed.size() > std::max(tree.size() / 10 * 9, fewest - 1);
}

// Wakes the limbs that read the listener's relative, if that is one of these.
void wake_relatives(PlantState& plant, const Listener& listener, const SlotSet& slots) {
    const Tree& tree = plant.tree();
    if (is_most_of(tree, slots)) return wake_all(plant, listener.rule);
    thread_local std::vector<Slot> readers;
    SlotSet& awake = plant.agendas[listener.rule].awake;
    SlotSet parents;
    slots.for_each_chunk([&](std::span<const Slot> some) {
        readers.clear();
        if (listener.whose == Whose::parent) {
            tree.children().append(some, readers);
        } else {
            readers.resize(some.size());
            std::size_t count = 0;
            for (const Slot slot : some) {
                readers[count] = tree.parent(slot);
                count += listener.whose != Whose::next || !tree.lateral(slot) ? 1U : 0U;
            }
            readers.resize(count);
        }
        (listener.whose == Whose::siblings ? parents : awake).insert(readers);
    });
    // Once for each parent: waking a limb's children for every one of them would be quadratic.
    readers.clear();
    parents.for_each([&](Slot parent) { tree.append_children(parent, readers); });
    awake.insert(readers);
}

}  // namespace

void wake_readers(PlantState& plant, Topic topic, const SlotSet& slots) {
    if (slots.empty()) return;
    for (const Listener& listener : plant.species().listeners(topic)) {
        if (listener.whose == Whose::own) {
            plant.agendas[listener.rule].awake.insert(slots);
        } else {
            wake_relatives(plant, listener, slots);
        }
    }
}

// A rule that reads several of the attributes from one relative has those relatives looked up once.
void wake_readers(PlantState& plant, const WrittenLimbs& written) {
    if (written.attributes.size() == 1) {
        const AttributeId only = written.attributes.front();
        return wake_readers(plant, topic_of(only), written.slots[only]);
    }
    thread_local std::vector<std::tuple<RuleId, Whose, AttributeId>> readings;
    thread_local SlotSet read;
    readings.clear();
    for (const AttributeId attribute : written.attributes) {
        for (const auto& [rule, whose] : plant.species().listeners(topic_of(attribute))) {
            if (whose == Whose::own) {
                plant.agendas[rule].awake.insert(written.slots[attribute]);
            } else {
                readings.emplace_back(rule, whose, attribute);
            }
        }
    }
    std::ranges::sort(readings);
    for (auto next = readings.begin(); next != readings.end();) {
        const Listener listener{std::get<RuleId>(*next), std::get<Whose>(*next)};
        read.clear();
        for (; next != readings.end() && std::get<RuleId>(*next) == listener.rule &&
               std::get<Whose>(*next) == listener.whose;
             ++next)
            read.insert(written.slots[std::get<AttributeId>(*next)]);
        wake_relatives(plant, listener, read);
    }
}

void wake_all(PlantState& plant, RuleId rule) {
    if (plant.species().rules[rule].dependencies.is_for_plant) plant.agendas[rule].awake.insert(ground);
    for (const KindId kind : plant.species().rules[rule].kinds)
        plant.agendas[rule].awake.insert(plant.limbs_of(kind));
}

void wake_readers_of_removals(PlantState& plant) {
    plant.agendas.for_each_id([&](RuleId rule) {
        if (plant.species().rules[rule].dependencies.wakes_on_removals) wake_all(plant, rule);
    });
}

}  // namespace meristem::detail

// How a plant's attributes are read and written, and whom a change wakes.

#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace meristem::detail {
namespace {

// When nearly every limb changed, finding their relatives costs more than trying them all.
bool is_wholesale(std::size_t changed, const Tree& tree) {
    constexpr std::size_t fewest = 256;
    return changed >= fewest && changed > tree.size() / 10 * 9;
}

struct TermsOfWriting {
    bool has_members = false;
    double least = std::numeric_limits<double>::lowest();  ///< That every kind accepts.
};

TermsOfWriting terms_of_writing(const KindTable& kinds, AttributeId attribute) {
    TermsOfWriting terms;
    for (const KindEntry& kind : kinds.kinds()) {
        terms.has_members = terms.has_members || kind.fields[attribute].is_member();
        if (kind.fields[attribute].is_size()) terms.least = 0;
    }
    return terms;
}

void wake_parents(const Tree& tree, std::span<const Slot> slots, Whose read, SlotSet& awake) {
    for (const Slot slot : slots) {
        if (read == Whose::children || !tree.lateral(slot)) awake.insert(tree.parent(slot));
    }
}

}  // namespace

double PlantState::get(AttributeId attribute, Slot slot) const {
    const Field& field = kinds()[kind_[slot]].fields[attribute];
    return field.is_member() ? field.declaration->read(object(slot)) : columns_[attribute][slot];
}

std::string PlantState::refusal(AttributeId attribute, Slot slot, double value) const {
    return fmt::format("{} {}, but would be {} on {}", kinds().attribute_names()[attribute],
                       objection(kinds()[kind_[slot]].fields[attribute], value),
                       std::isnan(value) ? "NaN" : fmt::format("{}", value), describe(slot));
}

double PlantState::admit(AttributeId attribute, Slot slot, double value) {
    const Field& field = kinds()[kind_[slot]].fields[attribute];
    if (objection(field, value) != nullptr) throw InvalidInput(refusal(attribute, slot, value));
    value += 0.0;  // Turns -0 into 0, so that equal states hash equally.
    if (!field.is_member()) return value;
    field.declaration->write(object(slot), value);
    return field.declaration->read(object(slot));
}

void PlantState::set(AttributeId attribute, Slot slot, double value) {
    set(attribute, std::span(&slot, 1), std::span(&value, 1));
}

void PlantState::set(AttributeId attribute, std::span<Slot> slots, std::span<const double> values) {
    if (attribute <= core::radius && !species().concentrations.empty()) dilute(attribute, slots, values);
    Column& column = columns_[attribute];
    const auto [has_members, least] = terms_of_writing(kinds(), attribute);
    std::size_t changed = 0;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const Slot slot = slots[i];
        if (!tree_.alive(slot)) continue;
        const bool surely_fine = !has_members && values[i] >= least && std::isfinite(values[i]);
        const double value = surely_fine ? values[i] + 0.0 : admit(attribute, slot, values[i]);
        if (value == column[slot]) continue;
        column.set(slot, value);
        slots[changed++] = slot;
    }
    if (changed > 0) announce(attribute, slots.first(changed));
}

void PlantState::set_runs(AttributeId attribute, Write& write) {
    const auto [has_members, least] = terms_of_writing(kinds(), attribute);
    const bool can_copy = !has_members && (attribute > core::radius || species().concentrations.empty());
    SlotSet changed;
    std::size_t count = 0;
    std::span<const double> left = write.run_values;
    for (const SlotRun& run : write.runs) {
        const std::span<const double> values = left.first(run.count);
        left = left.subspan(run.count);
        if (can_copy && tree_.are_alive(run.first, run.count) &&
            columns_[attribute].replace_run(run.first, values, least)) {
            changed.insert(run);
            count += run.count;
            continue;
        }
        for (std::size_t i = 0; i < run.count; ++i)
            write.slots.push_back(static_cast<Slot>(index_of(run.first) + i));
        write.values.insert(write.values.end(), values.begin(), values.end());
    }
    if (is_wholesale(count, tree_) && attribute > core::twist && !acting)
        return announce_for_all(attribute, changed);
    std::vector<Slot> slots;
    changed.append_to(slots);
    if (count > 0) announce(attribute, slots);
}

// For nearly all limbs, and an attribute that has no part in poses.
void PlantState::announce_for_all(AttributeId attribute, const SlotSet& limbs) {
    world_->activate(*this);
    if (species().light_attributes.contains(attribute)) light_dirty.insert(limbs);
    for (const Listener& listener : species().listeners(topic_of(attribute))) {
        for (const KindId kind : species().rules[listener.rule].kinds)
            agendas[listener.rule].awake.insert(by_kind_[kind]);
    }
    const bool is_watched = world_->watches(kinds().attribute_names()[attribute]);
    by_kind_.for_each_id([&](KindId kind) {
        const Affects affects = kinds()[kind].fields[attribute].affects();
        if (affects == Affects::shape) changes_.reshaped.insert_common(limbs, by_kind_[kind]);
        if (affects == Affects::colour || is_watched)
            changes_.recoloured.insert_common(limbs, by_kind_[kind]);
    });
}

void PlantState::announce(AttributeId attribute, std::span<const Slot> slots) {
    world_->activate(*this);
    if (acting && !kinds().is_internal(attribute)) credit(*acting, slots);
    wake(topic_of(attribute), slots);
    if (species().light_attributes.contains(attribute)) light_dirty.insert(slots);
    if (attribute == core::length || kinds().is_offset(attribute)) poses_.mark_stretched(slots);
    if (core::is_angle(attribute)) poses_.mark_turned(slots);
    const bool is_watched = world_->watches(kinds().attribute_names()[attribute]);
    const auto record = [&](KindId kind, std::span<const Slot> limbs) {
        const Affects affects = kinds()[kind].fields[attribute].affects();
        if (affects == Affects::shape) changes_.reshaped.insert(limbs);
        if (affects == Affects::colour || is_watched) changes_.recoloured.insert(limbs);
    };
    // Kinds that share an attribute's name need not agree on what it affects; if not, go by runs of one kind.
    const Field& first = kinds()[kind_[slots.front()]].fields[attribute];
    const auto agrees = [&](const KindEntry& kind) {
        return !kind.fields[attribute].present || kind.fields[attribute].affects() == first.affects();
    };
    if (first.present && slots.size() > 1 && std::ranges::all_of(kinds().kinds(), agrees))
        return record(kind_[slots.front()], slots);
    while (!slots.empty()) {
        const KindId kind = kind_[slots.front()];
        const auto run = static_cast<std::size_t>(
            std::ranges::find_if(slots, [&](Slot slot) { return kind_[slot] != kind; }) - slots.begin());
        record(kind, slots.first(run));
        slots = slots.subspan(run);
    }
}

void PlantState::wake(Topic topic, std::span<const Slot> slots) {
    thread_local std::vector<Slot> children;
    children.clear();
    const bool wholesale = is_wholesale(slots.size(), tree_);
    for (const Listener& listener : species().listeners(topic)) {
        SlotSet& awake = agendas[listener.rule].awake;
        if (listener.whose == Whose::own) {
            awake.insert(slots);
        } else if (wholesale) {
            for (const KindId kind : species().rules[listener.rule].kinds) awake.insert(by_kind_[kind]);
        } else if (listener.whose == Whose::siblings) {
            wake_siblings(slots, awake);
        } else if (listener.whose == Whose::parent) {
            if (children.empty()) {
                for (const Slot slot : slots) tree_.append_children(slot, children);
            }
            awake.insert(children);
        } else {
            wake_parents(tree_, slots, listener.whose, awake);
        }
    }
}

void PlantState::wake_siblings(std::span<const Slot> slots, SlotSet& awake) const {
    SlotSet parents;
    for (const Slot slot : slots) parents.insert(tree_.parent(slot));
    std::vector<Slot> siblings;
    parents.for_each([&](Slot parent) { tree_.append_children(parent, siblings); });
    awake.insert(siblings);
}

void PlantState::announce_departures() {
    agendas.for_each_id([this](RuleId rule) {
        if (!species().rules[rule].dependencies.wakes_on_departures) return;
        for (const KindId kind : species().rules[rule].kinds) agendas[rule].awake.insert(by_kind_[kind]);
    });
}

Limb& PlantState::edit(Slot slot) {
    world_->activate(*this);
    if (!kinds()[kind_[slot]].members.empty()) edited_.insert(slot);
    return object(slot);
}

Limb& PlantState::lend(Slot slot) {
    if (!kinds()[kind_[slot]].members.empty()) lent_.insert(slot);
    return edit(slot);
}

void PlantState::recheck_if_lent(Slot slot) {
    if (lent_.contains(slot)) edited_.insert(slot);
}

void PlantState::sync_lent_members() {
    edited_.insert(lent_);
    sync_members();
}

void PlantState::end_loans() {
    sync_lent_members();
    lent_.clear();
}

void PlantState::sync_members() {
    edited_.for_each([this](Slot slot) {
        if (!tree_.alive(slot)) return;
        for (const AttributeId member : kinds()[kind_[slot]].members) {
            const double value = get(member, slot);
            if (value != columns_[member][slot]) set(member, slot, value);
        }
    });
    edited_.clear();
}

}  // namespace meristem::detail

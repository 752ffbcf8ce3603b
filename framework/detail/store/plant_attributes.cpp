// How a plant's attributes are read and written.

#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/store/plant_store.h>

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace meristem::detail {
namespace {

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

}  // namespace

double PlantStore::get(AttributeId attribute, Slot slot) const {
    const Field& field = kinds()[kind_[slot]].fields[attribute];
    return field.is_member() ? field.declaration->read(object(slot)) : columns_[attribute][slot];
}

std::string PlantStore::refusal(AttributeId attribute, Slot slot, double value) const {
    return fmt::format("{} {}, but would be {} on {}", kinds().attribute_names()[attribute],
                       objection(kinds()[kind_[slot]].fields[attribute], value),
                       std::isnan(value) ? "NaN" : fmt::format("{}", value), describe(slot));
}

double PlantStore::admit(AttributeId attribute, Slot slot, double value) {
    const Field& field = kinds()[kind_[slot]].fields[attribute];
    if (objection(field, value) != nullptr) throw InvalidInput(refusal(attribute, slot, value));
    value += 0.0;  // Turns -0 into 0, so that equal states hash equally.
    if (!field.is_member()) return value;
    field.declaration->write(object(slot), value);
    return field.declaration->read(object(slot));
}

void PlantStore::set_with_checks(AttributeId attribute, Slot slot, double value) {
    if (held_ == nullptr || (attribute <= core::radius && reports_growth) || !tree_.alive(slot))
        return set(attribute, std::span(&slot, 1), std::span(&value, 1));
    hold(attribute, slot, admit(attribute, slot, value));
}

void PlantStore::report_held_writes() {
    if (held_ == nullptr) return;
    HeldWrites& held = *std::exchange(held_, nullptr);
    for (const AttributeId attribute : held.attributes) {
        announce(attribute, held.slots[attribute]);
        held.slots[attribute].clear();
    }
    held.attributes.clear();
}

void PlantStore::set(AttributeId attribute, std::span<Slot> slots, std::span<const double> values) {
    if (attribute <= core::radius && reports_growth) on_resizing(attribute, slots, values);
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

void PlantStore::set_runs(AttributeId attribute, Write& write) {
    const auto [has_members, least] = terms_of_writing(kinds(), attribute);
    const bool can_copy = !has_members && (attribute > core::radius || !reports_growth);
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
    if (is_most_of(tree_, count) && attribute > core::twist) return announce_for_most(attribute, changed);
    std::vector<Slot> slots;
    changed.append_to(slots);
    if (count > 0) announce(attribute, slots);
}

// For nearly all limbs, and an attribute that has no part in poses.
void PlantStore::announce_for_most(AttributeId attribute, const SlotSet& limbs) {
    const bool is_watched = on_written_to_most(attribute, limbs);
    by_kind_.for_each_id([&](KindId kind) {
        const Affects affects = kinds()[kind].fields[attribute].affects();
        if (affects == Affects::shape) changes_.reshaped.insert_common(limbs, by_kind_[kind]);
        if (affects == Affects::colour || is_watched)
            changes_.recoloured.insert_common(limbs, by_kind_[kind]);
    });
}

void PlantStore::announce(AttributeId attribute, std::span<const Slot> slots) {
    const bool is_watched = on_written(attribute, slots);
    if (attribute == core::length || kinds().is_offset(attribute)) poses_.mark_stretched(slots);
    if (core::is_angle(attribute)) poses_.mark_turned(slots);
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

}  // namespace meristem::detail

// How a plant's attributes are read and written.

#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/store/plant_store.h>

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <limits>

namespace meristem::detail {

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
    if (!field.is_member()) return value;
    field.declaration->write(object(slot), value + 0.0);
    return field.declaration->read(object(slot));
}

void PlantStore::set_with_checks(AttributeId attribute, Slot slot, double value) {
    holding_writes([&] {
        if (attribute <= core::radius && reports_growth) on_resizing(attribute, {&slot, 1}, {&value, 1});
        if (tree_.alive(slot)) store(attribute, slot, admit(attribute, slot, value));
    });
}

PlantStore::WritingTerms PlantStore::terms_of(AttributeId attribute) const {
    WritingTerms terms{.least = std::numeric_limits<double>::lowest()};
    for (const auto& share : by_kind_) {
        const Field& field = kinds()[share.id].fields[attribute];
        terms.has_members = terms.has_members || field.is_member();
        if (field.is_size()) terms.least = 0;
    }
    return terms;
}

void PlantStore::set(AttributeId attribute, std::span<const Slot> slots, std::span<const double> values) {
    if (slots.empty()) return;
    holding_writes([&] {
        if (attribute <= core::radius && reports_growth) on_resizing(attribute, slots, values);
        const WritingTerms terms = terms_of(attribute);
        for_each_chunk(slots, [&](std::span<const Slot> some) {
            set_chunk(attribute, SlotBatch(some), values.data() + (some.data() - slots.data()), terms);
        });
    });
}

bool PlantStore::stage(AttributeId attribute, SlotRun run, const double* values, Write& write) const {
    const double* const old = columns_[attribute].block_from(run.first);
    // What growth dilutes is worked out in one go, before any size changes.
    if (old == nullptr || (attribute <= core::radius && reports_growth)) return false;
    const WritingTerms terms = terms_of(attribute);
    if (terms.has_members || run.first == ground || !tree_.are_alive(run)) return false;
    write.staged.reach(tree_.extent());
    if (!copy_and_check({values, run.count}, terms.least, old, &write.staged.values[run.first])) return false;
    write.structure_version = structure_version_;
    if (!write.runs.empty() &&
        index_of(write.runs.back().first) + write.runs.back().count == index_of(run.first)) {
        write.runs.back().count += run.count;
    } else {
        write.runs.push_back(run);
    }
    return true;
}

void PlantStore::set(AttributeId attribute, Write& write) {
    if (write.runs.empty()) return set(attribute, write.slots, write.values);
    holding_writes([&] {
        if (write.structure_version == structure_version_) {
            columns_.edit(attribute).take_runs(write.runs, write.staged, tree_.extent());
            for (const SlotRun& run : write.runs) written_->of(attribute).insert(run);
        } else {
            // Some may have gone, or changed their kind.
            std::vector<Slot> slots;
            for (const SlotRun& run : write.runs) {
                slots.clear();
                run.append_to(slots);
                set(attribute, slots, {&write.staged.values[run.first], run.count});
            }
        }
        set(attribute, write.slots, write.values);
    });
}

void PlantStore::set_chunk(AttributeId attribute, const SlotBatch& slots, const double* values,
                           WritingTerms terms) {
    if (!are_within({values, slots.size()}, terms.least) || !tree_.are_alive(slots)) {
        for (const Slot slot : slots) {
            if (tree_.alive(slot)) store(attribute, slot, admit(attribute, slot, *values));
            ++values;
        }
        return;
    }
    if (!terms.has_members) return store(attribute, slots, values);
    std::array<double, chunk_size> admitted;
    std::transform(values, values + slots.size(), admitted.begin(), [](double value) { return value + 0.0; });
    pass_through_members(attribute, slots, admitted.data());
    store(attribute, slots, admitted.data());
}

void PlantStore::store(AttributeId attribute, const SlotBatch& slots, const double* values) {
    const ColumnView old = columns_[attribute];
    const SlotRun run{slots.front(), slots.size()};
    if ((old.is_uniform() || (slots.is_run && old.shares_one_code(run))) &&
        are_alike({values, slots.size()})) {
        if (old[run.first] == *values) return;
        columns_.edit(attribute).fill(slots, *values, tree_.extent());
        return slots.is_run ? written_->of(attribute).insert(run) : written_->of(attribute).insert(slots);
    }
    std::array<Slot, chunk_size> changed;
    const std::size_t count = columns_.edit(attribute).write(slots, values, tree_.extent(), changed.data());
    if (count > 0) written_->of(attribute).insert(std::span(changed).first(count));
}

void PlantStore::initialise(AttributeId attribute, std::span<const Slot> slots,
                            std::span<const double> values) {
    if (values.size() == 1 || are_alike(values)) {
        if (!columns_[attribute].is_all(values[0]))
            columns_.edit(attribute).fill(slots, values[0], tree_.extent());
        return;
    }
    std::array<Slot, chunk_size> changed;
    for_each_chunk(slots, [&](std::span<const Slot> some) {
        columns_.edit(attribute).write(some, values.data() + (some.data() - slots.data()), tree_.extent(),
                                       changed.data());
    });
}

void PlantStore::set_variable(PlantVariableId id, double value) {
    if (!std::isfinite(value)) {
        throw InvalidInput(fmt::format(
            "{} must be a finite number, but would be {} on {}", kinds().plant_variables()[id].name,
            std::isnan(value) ? "NaN" : fmt::format("{}", value), describe(ground)));
    }
    if (value == variable(id)) return;
    plant_variables_.edit().resize(kinds().plant_variables().size());
    plant_variables_.edit()[id] = value + 0.0;
    on_variable_written(id);
}

void PlantStore::hold_writes() {
    thread_local WrittenLimbs written;
    if (written_ != nullptr) return;
    if (written.plant != nullptr) written.plant->release_writes();
    // Any that are left are from a report that ran out of memory.
    if (!written.attributes.empty()) written = {};
    if (written.slots.size() < kinds().attribute_names().size())
        written.slots.resize(kinds().attribute_names().size());
    written.plant = this;
    written_ = &written;
}

void PlantStore::release_writes() {
    if (written_ == nullptr) return;
    WrittenLimbs& written = *std::exchange(written_, nullptr);
    written.plant = nullptr;
    if (!written.attributes.empty()) announce(written);
}

void PlantStore::announce(WrittenLimbs& written) {
    on_written(written);
    for (const AttributeId attribute : written.attributes) {
        SlotSet& slots = written.slots[attribute];
        if (attribute == core::length || kinds().is_offset(attribute)) poses_.mark_stretched(slots);
        if (core::is_angle(attribute)) poses_.mark_turned(slots);
        if (is_watched(attribute)) changes_.recoloured.insert(slots);
        // Kinds that share an attribute's name need not agree on what it affects.
        for (const auto& share : by_kind_) {
            const Affects affects = kinds()[share.id].fields[attribute].affects();
            if (affects == Affects::shape) changes_.reshaped.insert_common(share.limbs, slots);
            if (affects == Affects::colour) changes_.recoloured.insert_common(share.limbs, slots);
        }
        slots.clear();
    }
    written.attributes.clear();
}

}  // namespace meristem::detail

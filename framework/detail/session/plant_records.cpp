// How a plant, its tree and its agendas become records, and the reverse.

#include <meristem/framework/archive.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/plant_records.h>

#include <fmt/format.h>

#include <numeric>

namespace meristem::detail {

void Tree::save(TreeRecord& record) const {
    record = {last_serial_, serial_, next_, child_count_, {}, free_, retired_};
    record.children.reserve(size_);
    parent_.for_each_id([&](Slot slot) { append_children(slot, record.children); });
    // They are taken after the free ones, lowest first.
    for (std::size_t unused = first_unused_; unused < slot_count(); ++unused)
        record.free.insert(record.free.begin(), static_cast<Slot>(unused));
}

std::vector<Slot> Tree::restore(const TreeRecord& record) {
    const std::size_t count = record.serials.size();
    require_sound(count > 0 && record.straight_children.size() == count &&
                  record.child_counts.size() == count);
    require_sound(std::accumulate(record.child_counts.begin(), record.child_counts.end(), std::size_t{0}) ==
                  record.children.size());
    require_sound(1 + record.children.size() + record.free.size() + record.retired.size() == count);
    SlotSet seen;
    for (const std::vector<Slot>* list : {&record.children, &record.free, &record.retired}) {
        for (const Slot slot : *list) {
            require_sound(slot != ground && index_of(slot) < count && !seen.contains(slot) &&
                          record.serials[index_of(slot)] <= record.last_serial);
            seen.insert(slot);
        }
    }

    make_room(count - 1);
    serial_.assign(record.serials.begin(), record.serials.end());
    std::span<const Slot> left = record.children;
    parent_.for_each_id([&](Slot slot) {
        for (const Slot child : left.first(record.child_counts[index_of(slot)])) {
            parent_[child] = slot;
            link(slot, child);
            if (child == record.straight_children[index_of(slot)]) next_[slot] = child;
        }
        left = left.subspan(record.child_counts[index_of(slot)]);
    });
    std::vector<Slot> living;
    append_subtree(ground, living);
    living.erase(living.begin());
    require_sound(living.size() == record.children.size());
    for (const Slot slot : living) rerank(slot);
    free_ = record.free;
    retired_ = record.retired;
    first_unused_ = count;
    size_ = living.size();
    last_serial_ = record.last_serial;
    return living;
}

void Agenda::save(AgendaRecord& record) const {
    record = {fired, removed, {}, {}, {}, alarms_};
    awake.append_to(record.awake);
    needs_forecast.append_to(record.needs_forecast);
    waiting.append_to(record.waiting);
}

void Agenda::restore(const AgendaRecord& record, std::size_t slot_count) {
    // A plant that has died has given up its slots.
    const auto existing = [slot_count](std::vector<Slot> slots) {
        std::erase_if(slots, [slot_count](Slot slot) { return index_of(slot) >= slot_count; });
        return slots;
    };
    forget_limbs();
    fired = record.fired;
    removed = record.removed;
    awake.insert(existing(record.awake));
    needs_forecast.insert(existing(record.needs_forecast));
    waiting.insert(existing(record.waiting));
    for (const auto& [tick, slots] : record.alarms) {
        for (const Slot slot : existing(slots)) set_alarm(tick, slot);
    }
}

void PlantStore::save_limbs(PlantRecord& record) const {
    tree_.save(record.tree);
    record.kinds = kind_;
    record.births = birth_tick_;
    for (const Column& column : columns_) record.columns.push_back(column.contents());
}

void PlantStore::restore_limbs(PlantRecord& record, const SpeciesMapping& mapping,
                               std::vector<Slot>& scratch) {
    const std::vector<Slot> living = tree_.restore(record.tree);
    const std::size_t count = tree_.slot_count();
    require_sound(record.kinds.size() == count && record.births.size() == count);
    size_columns();
    birth_tick_.assign(record.births.begin(), record.births.end());
    for (const Slot slot : living) {
        const std::size_t saved_kind = index_of(record.kinds[index_of(slot)]);
        require_sound(saved_kind < mapping.kinds.size() && std::isfinite(birth_tick_[slot]));
        const std::optional<KindId>& kind = mapping.kinds[saved_kind];
        if (!kind)
            throw InvalidInput(
                fmt::format("there is no kind '{}'; is a plug-in missing?", mapping.saved.kinds[saved_kind]));
        attach_object(slot, *kind);
    }
    restore_columns(record, mapping, living);

    poses_.mark_turned(living);
    poses_.update(tree_, columns_, kinds(), threads(), scratch);
    for (const SlotSet& limbs : by_kind_) changes_.born.insert(limbs);
}

void PlantStore::restore_columns(PlantRecord& record, const SpeciesMapping& mapping,
                                 std::span<const Slot> living) {
    require_sound(record.columns.size() == mapping.attributes.size());
    IdVector<AttributeId, std::uint8_t> is_saved(columns_.size());
    for (std::size_t i = 0; i < mapping.attributes.size(); ++i) {
        std::vector<double>& values = record.columns[i];
        require_sound((values.size() == 1 || values.size() == tree_.slot_count()) &&
                      std::ranges::all_of(values, [](double value) { return std::isfinite(value); }));
        const auto is_used = [&](Slot slot) { return values[values.size() == 1 ? 0 : index_of(slot)] != 0; };
        if (const std::optional<AttributeId>& attribute = mapping.attributes[i]) {
            columns_[*attribute].restore(std::move(values));
            is_saved[*attribute] = 1;
        } else if (std::ranges::any_of(living, is_used)) {
            throw InvalidInput(
                fmt::format("species '{}' no longer has the attribute '{}', whose values would be lost",
                            mapping.saved.name, mapping.saved.attributes[i]));
        }
    }
    by_kind_.for_each_id([&](KindId kind) {
        columns_.for_each_id([&](AttributeId attribute) {
            const Field& field = kinds()[kind].fields[attribute];
            Column& column = columns_[attribute];
            // A class may have gained the attribute since.
            if (is_saved[attribute] == 0 && field.initial != 0)
                by_kind_[kind].for_each([&](Slot slot) { column.set(slot, field.initial); });
            if (field.is_member())
                by_kind_[kind].for_each(
                    [&](Slot slot) { column.set(slot, admit(attribute, slot, column[slot])); });
        });
    });
}

void save_plant(const PlantState& plant, PlantRecord& record) {
    plant.save_limbs(record);
    record.variables = {plant.variables.begin(), plant.variables.end()};
    for (const Agenda& agenda : plant.agendas) agenda.save(record.agendas.emplace_back());
}

void restore_plant(PlantState& plant, PlantRecord& record, const SpeciesMapping& mapping, bool wakes_all) {
    require_sound(record.agendas.size() == mapping.rules.size());
    plant.restore_limbs(record, mapping, plant.world().workspace().scratch);
    plant.world().census().count_arrivals(plant.tree().size(), plant.tree().size() > 0);
    plant.variables = {record.variables.begin(), record.variables.end()};
    const SlotSet& living = plant.unpublished().born;
    for (Agenda& agenda : plant.agendas) agenda.awake = living;
    for (std::size_t i = 0; i < mapping.rules.size(); ++i) {
        const std::optional<RuleId>& rule = mapping.rules[i];
        if (!rule) continue;
        plant.agendas[*rule].restore(record.agendas[i], plant.tree().slot_count());
        if (wakes_all) plant.agendas[*rule].awake = living;
    }
}

}  // namespace meristem::detail

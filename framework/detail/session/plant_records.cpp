// How a plant, its tree and its agendas become records, and the reverse.

#include <meristem/framework/archive.h>
#include <meristem/framework/detail/engine/plant_variables.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/plant_records.h>

#include <fmt/format.h>

#include <numeric>

namespace meristem::detail {

void Tree::save(TreeRecord& record) const {
    const auto all = [this](const auto* column) { return std::vector(column, column + slot_count()); };
    record = {last_serial_, all(serial_.data()), all(nexts()), {}, {}, spare_->free, spare_->retired};
    record.child_counts.reserve(slot_count());
    record.children.reserve(size_);
    for (std::size_t slot = 0; slot < slot_count(); ++slot) {
        record.child_counts.push_back(children_.count(static_cast<Slot>(slot)));
        append_children(static_cast<Slot>(slot), record.children);
    }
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

    std::ranges::copy(record.serials, serial_.data());
    std::span<const Slot> left = record.children;
    for (std::size_t i = 0; i < count; ++i) {
        const auto slot = static_cast<Slot>(i);
        children_.expect(slot, record.child_counts[i]);
        for (const Slot child : left.first(record.child_counts[i])) {
            parent_[child] = slot;
            children_.add(slot, child);
            if (child == record.straight_children[i]) next_[slot] = child;
        }
        left = left.subspan(record.child_counts[i]);
    }
    std::vector<Slot> living;
    append_subtree(ground, living);
    living.erase(living.begin());
    require_sound(living.size() == record.children.size());
    for (const Slot slot : living) {
        rerank(slot);
        note_if_in_line(slot);
    }
    if (living.size() + 1 < count) spare_.edit() = {record.free, record.retired};
    first_unused_ = extent_.count;
    size_ = static_cast<std::uint32_t>(living.size());
    last_serial_ = record.last_serial;
    return living;
}

void Agenda::save(AgendaRecord& record) const {
    record = {fired, removed, {}, {}, {}, alarms_->by_tick};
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
        if (const std::vector<Slot> due = existing(slots); !due.empty()) set_alarm(tick, due);
    }
}

void PlantStore::save_limbs(PlantRecord& record) const {
    tree_.save(record.tree);
    record.kinds.assign(kind_.data(), kind_.data() + slot_count);
    record.births.resize(slot_count);
    for (std::size_t i = 0; i < slot_count; ++i) record.births[i] = birth_tick(static_cast<Slot>(i));
    kinds().attribute_names().for_each_id(
        [&](AttributeId attribute) { record.columns.push_back(columns_[attribute].contents(slot_count)); });
}

void PlantStore::restore_limbs(PlantRecord& record, const SpeciesMapping& mapping,
                               std::vector<Slot>& scratch) {
    const std::size_t count = record.tree.serials.size();
    require_sound(count > 0 && record.kinds.size() == count && record.births.size() == count &&
                  std::ranges::all_of(record.births, [](double tick) { return std::isfinite(tick); }));
    reserve(count - 1);
    const std::vector<Slot> living = tree_.restore(record.tree);
    for (const Slot slot : living) {
        const std::size_t saved_kind = index_of(record.kinds[index_of(slot)]);
        require_sound(saved_kind < mapping.kinds.size());
        const std::optional<KindId>& kind = mapping.kinds[saved_kind];
        if (!kind)
            throw InvalidInput(
                fmt::format("there is no kind '{}'; is a plug-in missing?", mapping.saved.kinds[saved_kind]));
        if (slot == living.front()) expect(*kind, 0);
        attach_objects(std::span(&slot, 1), *kind);
    }
    birth_tick_ = Column(record.births, tree_.extent());
    restore_columns(record, mapping, living);

    // Batches may read a free slot's pose, and throw it away.
    for (const std::vector<Slot>* unused : {&record.tree.free, &record.tree.retired})
        poses_.add(*unused, std::vector(unused->size(), ground));
    poses_.remove(record.tree.free);
    poses_.remove(record.tree.retired);
    changes_.born.insert(living);
    poses_.mark_turned(changes_.born);
    SlotSet moved;
    poses_.update(tree_, columns_, kinds(), threads(), moved, scratch);
}

void PlantStore::restore_columns(PlantRecord& record, const SpeciesMapping& mapping,
                                 std::span<const Slot> living) {
    require_sound(record.columns.size() == mapping.attributes.size());
    IdVector<AttributeId, std::uint8_t> is_saved(kinds().attribute_names().size());
    for (std::size_t i = 0; i < mapping.attributes.size(); ++i) {
        std::vector<double>& values = record.columns[i];
        require_sound((values.size() == 1 || values.size() == tree_.slot_count()) &&
                      std::ranges::all_of(values, [](double value) { return std::isfinite(value); }));
        const auto is_used = [&](Slot slot) { return values[values.size() == 1 ? 0 : index_of(slot)] != 0; };
        if (const std::optional<AttributeId>& attribute = mapping.attributes[i]) {
            columns_.assign(*attribute, Column(std::exchange(values, {}), tree_.extent()));
            is_saved[*attribute] = 1;
        } else if (std::ranges::any_of(living, is_used)) {
            throw InvalidInput(
                fmt::format("species '{}' no longer has the attribute '{}', whose values would be lost",
                            mapping.saved.name, mapping.saved.attributes[i]));
        }
    }
    is_saved.for_each_id([&](AttributeId attribute) {
        if (is_saved[attribute] == 0) columns_.assign(attribute, Column());
    });
    std::vector<Slot> alike;
    for (const auto& share : by_kind_) {
        alike.clear();
        share.limbs.append_to(alike);
        is_saved.for_each_id([&](AttributeId attribute) {
            const Field& field = kinds()[share.id].fields[attribute];
            // A class may have gained the attribute since.
            if (is_saved[attribute] == 0) initialise(attribute, alike, {&field.initial, 1});
            if (!field.is_member() || !field.is_size()) return;
            for (const Slot slot : alike) std::ignore = admit(attribute, slot, columns_[attribute][slot]);
        });
        fill_members(alike);
    }
}

namespace {

// No L-system can give its own variables such names.
constexpr std::string_view variable_prefix = "plant.";
constexpr const char* planting_name = "(planted)";

void restore_variables(PlantState& plant, const PlantRecord& record) {
    VariablesByName own;
    for (const auto& [name, values] : record.variables) {
        const bool is_own = name.starts_with(variable_prefix);
        require_sound((!is_own && name != planting_name) || (values.size() == 1 && std::isfinite(values[0])));
        if (is_own) {
            own[name.substr(variable_prefix.size())] = values[0];
        } else if (name == planting_name) {
            plant.planting_tick = values[0];
        } else {
            plant.variables.edit()[name] = values;
        }
    }
    for (const auto& [name, value] : own) {
        if (value != 0 && !name.starts_with('(') && !plant.kinds().find_plant_variable(name))
            throw InvalidInput(
                fmt::format("species '{}' no longer has the variable '{}', whose values would be lost",
                            plant.species().name, name));
    }
    give_variables(plant, own);
    if (record.variables.contains(planting_name)) return;
    // The oldest limb is the best guess.
    for (const Slot slot : plant.slots())
        plant.planting_tick = std::min(plant.planting_tick, plant.birth_tick(slot));
}

}  // namespace

void save_plant(const PlantState& plant, PlantRecord& record) {
    plant.save_limbs(record);
    record.variables = {plant.variables->begin(), plant.variables->end()};
    record.variables[planting_name] = {plant.planting_tick};
    for (const auto& [name, value] : variables_of(plant))
        record.variables[std::string(variable_prefix) + name] = {value};
    for (const Agenda& agenda : plant.agendas) agenda.save(record.agendas.emplace_back());
}

void restore_plant(PlantState& plant, PlantRecord& record, const SpeciesMapping& mapping, bool wakes_all) {
    require_sound(record.agendas.size() == mapping.rules.size());
    plant.restore_limbs(record, mapping, plant.world().workspace().scratch);
    plant.world().census().count_arrivals(plant.tree().size(), plant.tree().size() > 0);
    restore_variables(plant, record);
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

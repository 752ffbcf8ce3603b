// How a living world takes on another version of its scene, with every limb and insect keeping its identity.

#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/plant_variables.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/session/adoption.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {

/// Finds each species of one version in the next.
class SpeciesRemap {
public:
    SpeciesRemap(const SceneContents& before, const SceneContents& after) : before_(before), after_(after) {}

    /// Null for one that a program made, which stays as it is.
    const SpeciesMapping* mapping_of(const std::shared_ptr<const SpeciesModel>& model) {
        if (const auto known = mappings_.find(model); known != mappings_.end()) return &known->second;
        const auto place = std::ranges::find(before_.species, model, &SpeciesModel::of);
        if (place == before_.species.end()) return nullptr;
        // The variants of a species have its name, and keep their order.
        auto earlier = std::ranges::count(before_.species.begin(), place, model->name, &Species::name);
        const auto heir = std::ranges::find_if(after_.species, [&](const Species& species) {
            return species.name() == model->name && earlier-- == 0;
        });
        if (heir == after_.species.end())
            throw InvalidInput(fmt::format("species '{}' is gone", model->name));
        if (SpeciesModel::of(*heir)->varied_count != model->varied_count)
            throw InvalidInput(
                fmt::format("other parameters of '{}' now vary from plant to plant", model->name));
        return &mappings_.try_emplace(model, names_of(*model), std::vector<Species>{}, std::vector{*heir})
                    .first->second;
    }

private:
    const SceneContents& before_;
    const SceneContents& after_;
    std::map<std::shared_ptr<const SpeciesModel>, SpeciesMapping> mappings_;
};

IdVector<KindId, std::vector<Slot>> PlantStore::adopt_kinds(const SpeciesMapping& mapping) {
    IdVector<KindId, std::vector<Slot>> limbs_before(kinds().kinds().size());
    limbs_before.for_each_id([&](KindId kind) {
        limbs_of(kind).append_to(limbs_before[kind]);
        if (!limbs_before[kind].empty() && !mapping.kinds[index_of(kind)])
            throw InvalidInput(
                fmt::format("kind '{}' is gone from species '{}'", kinds()[kind].name, mapping.saved.name));
    });
    sync_lent_members();
    const std::vector<Slot> living = slots();
    detach_objects(living);

    setting_.kinds = &mapping.model->kinds;
    by_kind_ = {};
    limbs_before.for_each_id([&](KindId former) {
        if (!limbs_before[former].empty())
            attach_objects(limbs_before[former], mapping.kinds[index_of(former)].value());
    });
    ++structure_version_;

    ColumnTable columns_before = std::exchange(
        columns_, ColumnTable(kinds()[living.empty() ? KindTable::any_limb : kind_[living.front()]]));
    IdVector<AttributeId, Column> adopted(kinds().attribute_names().size());
    for (std::size_t former = 0; former < mapping.attributes.size(); ++former) {
        if (const auto& attribute = mapping.attributes[former])
            adopted[*attribute] = columns_before.take(static_cast<AttributeId>(former));
    }
    adopted.for_each_id(
        [&](AttributeId attribute) { columns_.assign(attribute, std::move(adopted[attribute])); });
    return limbs_before;
}

void PlantState::adopt(const SpeciesMapping& mapping, Workspace& workspace) {
    const VariablesByName variables_before = variables_of(*this);
    const IdVector<KindId, std::vector<Slot>> limbs_before = adopt_kinds(mapping);
    memories_ = {};
    marked_children = {};
    const std::shared_ptr<const SpeciesModel> before = std::exchange(species_, mapping.model);
    reports_growth = !species_->concentrations.empty();
    const auto agendas_before = std::exchange(agendas, IdVector<RuleId, Agenda>(species().rules.size()));
    agendas_before.for_each_id([&](RuleId former) {
        const std::optional<RuleId>& rule = mapping.rules[index_of(former)];
        if (!rule) return;
        agendas[*rule].fired = agendas_before[former].fired;
        agendas[*rule].removed = agendas_before[former].removed;
    });
    give_variables(*this, variables_before);
    if (!trace->empty()) trace.edit().renumber(mapping.rules);
    const std::vector<Slot> living = slots();
    for (Agenda& agenda : agendas) agenda.awake.insert(living);
    if (before->look != species_->look) redraw(living);

    limbs_before.for_each_id([&](KindId former) {
        const std::vector<Slot>& alike = limbs_before[former];
        if (alike.empty()) return;
        adopt_defaults(before->kinds, former, alike);
        for (const auto& [attribute, program, key, reads_relatives] :
             kinds()[kind(alike.front())].initialisers) {
            if (before->kinds.find_attribute(former, kinds().attribute_names()[attribute])) continue;
            const Frame frame{this, &clock(), combine_keys(random_key(), key), {}, Tick{0}};
            for (const Slot slot : alike)
                set(attribute, slot, program->evaluate(frame, {std::span(&slot, 1)}, workspace.registers));
        }
    });
}

void PlantStore::redraw(std::span<const Slot> slots) {
    changes_.recoloured.insert(slots);
}

// What only changes a limb's look follows a new default, unless a rule has given it another value.
void PlantStore::adopt_defaults(const KindTable& before, KindId former, std::span<const Slot> alike) {
    const KindEntry& kind = kinds()[kind_[alike.front()]];
    const auto field_before = [&](AttributeId attribute) {
        const auto id = before.find_attribute(kinds().attribute_names()[attribute]);
        return id ? before[former].fields[*id] : Field{};
    };
    // Members first, since a write would otherwise find them unset.
    fill_members(alike);
    kind.fields.for_each_id([&](AttributeId attribute) {
        const Field& field = kind.fields[attribute];
        const Field old = field_before(attribute);
        const bool is_look = attribute > core::twist && field.affects() != Affects::nothing;
        if (field.present == old.present && (!is_look || field.initial == old.initial)) return;
        std::vector<Slot> written;
        std::ranges::copy_if(alike, std::back_inserter(written), [&](Slot slot) {
            return field.present != old.present || columns_[attribute][slot] == old.initial;
        });
        set(attribute, written, std::vector(written.size(), field.initial));
    });
    if (kind.limb_class->name != before[former].limb_class->name) changes_.reshaped.insert(alike);
}

void PlantingSchedule::adopt(SpeciesRemap& remap) {
    for (auto& [time, seedling] : plantings_) {
        if (const SpeciesMapping* mapping = remap.mapping_of(seedling.origin.species))
            seedling.origin.species = mapping->model;
    }
}

void Swarm::adopt(const SceneInsects& before, const SceneInsects& after) {
    behaviours_.clear();
    all_hosts_.clear();
    for (const auto& insect : insects_) {
        InsectState& state = InsectState::of(*insect);
        const std::shared_ptr<const InsectModel> former = state.model;
        state.behaviour = nullptr;
        if (!insect->is_alive() || !before.holds(former)) continue;
        std::map<std::string, double> values;
        former->traits.for_each_id(
            [&](TraitId trait) { values[former->traits[trait]] = state.trait(trait); });
        const std::shared_ptr<const InsectModel>& model = InsectModel::of(after.find(former->settings.name));
        if (model->settings.class_name != former->settings.class_name)
            throw InvalidInput(fmt::format("insect '{}' has another class", model->settings.name));
        state.model = model;
        state.own_traits.assign(model->traits.size() - model->insect_class.attributes.size(), 0);
        for (const auto& [name, value] : model->settings.attributes) values.try_emplace(name, value);
        model->traits.for_each_id([&](TraitId trait) { state.trait(trait) = values[model->traits[trait]]; });
        state.take_up({state.cohorts().begin(), state.cohorts().end()}, former->stages);
        std::ignore = behaviour(*model, state.plant->species());
    }
    std::erase_if(models_, [&](const auto& model) { return before.holds(model); });
    for (const InsectSpecies& species : after.species) models_.push_back(InsectModel::of(species));
    for (const InsectSpecies& species : after.stock) models_.push_back(InsectModel::of(species));

    sprays_ = after.sprays;
    const auto releases_before = std::exchange(releases_, {});
    for (const Release& release : after.releases) {
        const bool is_to_come = releases_.size() < releases_before.size()
                                    ? releases_before[releases_.size()].has_value()
                                    : release.time > world_.clock().time();
        releases_.push_back(is_to_come ? std::optional(release) : std::nullopt);
    }
}

namespace {

// Each is made anew from its key, which may have changed, and takes over the state of the one before it.
void adopt_systems(WorldState& world, const SceneContents& after) {
    SystemList& systems = world.systems();
    std::map<std::string, std::string> states;
    for (SystemList::Entry& entry : systems.entries) {
        if (entry.source == SystemList::Source::scene) states[entry.name] = systems.save(entry);
        if (entry.system.get() == &systems.get<ShadowGrid>())
            entry.system = std::make_unique<ShadowGrid>(after.settings.light);
    }
    std::erase_if(systems.entries,
                  [&](const SystemList::Entry& entry) { return states.contains(entry.name); });
    add_systems(after.systems, world);
    // A program's own stay last, as they are after a snapshot is opened.
    std::ranges::stable_sort(systems.entries, {}, &SystemList::Entry::source);
    for (const SceneSystem& system : after.systems) {
        if (const std::string& state = states[system.type->name]; !state.empty())
            at_place(system.where, [&] { systems.restore(system.type->name, state); });
    }
}

}  // namespace

void adopt(WorldState& world, const SceneContents& before, const SceneContents& after) {
    SpeciesRemap remap(before, after);
    world.settings_to_revise().light = after.settings.light;
    world.settings_to_revise().site = after.settings.site;
    if (before.props != after.props) world.props = after.props;
    if (auto& recorder = ExtrusionSystem::recorder_of(world); recorder && after.extrusion)
        recorder->adopt(after.extrusion);
    try {
        for (PlantState* plant : world.plants()) {
            world.activate(*plant);
            if (const SpeciesMapping* mapping = remap.mapping_of(plant->shared_species()))
                plant->adopt(*mapping, world.workspace());
        }
        PlantHeaders::SpeciesList species = world.plants().headers.all_species();
        for (auto& model : species) {
            if (const SpeciesMapping* mapping = remap.mapping_of(model)) model = mapping->model;
        }
        world.plants().headers.replace_species(std::move(species));
        world.schedule().adopt(remap);
        Swarm::of(world).adopt(before.insects, after.insects);
        adopt_systems(world, after);
        world.introduce_all();
    } catch (const InvalidInput& error) {
        throw GrowthError(error.where(), error.cause());
    }
}

}  // namespace meristem::detail

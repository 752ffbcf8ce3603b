#include <meristem/framework/detail/base/blocks.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/session/compile_scene.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/detail/session/saved_world.h>
#include <meristem/framework/detail/session/scene_versions.h>
#include <meristem/framework/detail/systems/extrusion/extrusion_system.h>
#include <meristem/framework/scene.h>
#include <meristem/framework/scene_files.h>

#include <fmt/format.h>

namespace meristem {
namespace {

using detail::EventQueue;
using detail::SceneVersion;
using detail::WorldState;

World resumed_world(const SceneVersion& scene, const MadeInCode& own) {
    const SceneEvents events = scene->all_events();
    const auto to_come = std::ranges::upper_bound(events, scene->first_tick, {}, &SceneEvent::tick);
    const SceneVersion version = detail::version_after(scene, {events.begin(), to_come});
    World world = scene->saved->restore(*scene, *version, own);
    EventQueue::of(WorldState::of(world)).start(version, version != scene);
    EventQueue::of(WorldState::of(world)).schedule_only(events, scene->first_tick);
    return world;
}

World planted_world(const SceneVersion& scene, const MadeInCode& own) {
    World world(scene->settings);
    EventQueue::of(WorldState::of(world)).start(scene, false);
    // An extrusion is one surface, so the first process takes all of it.
    if (WorldState::of(world).collectives().is_divided())
        WorldState::of(world).divide(scene->extrusion ? std::vector<detail::Load>{} : scene->survey().loads);
    detail::add_systems(scene->systems, WorldState::of(world));
    for (const auto& [name, make] : own.systems) world.add_system(name, make());
    for (const detail::Planting& planting : scene->plantings) planting.plant(world);
    WorldState::of(world).sync_deaths_and_counts();
    if (world.limb_count() > scene->settings.max_limbs)
        throw InvalidInput({scene->files.main.name}, WorldState::of(world).census().refusal(0).cause());
    for (const Part& prop : scene->props) world.add_prop(prop);
    detail::Swarm::of(WorldState::of(world)).schedule(scene->insects);
    return world;
}

// Events of the first tick come before anything is published.
World unsettled_world(const SceneVersion& scene, const MadeInCode& own) {
    if (scene->saved) return resumed_world(scene, own);
    World world = scene->played ? unsettled_world(scene->played, own) : planted_world(scene, own);
    WorldState& state = WorldState::of(world);
    state.refresh();
    EventQueue::of(state).schedule(scene->events);
    EventQueue::of(state).catch_up(state);
    return world;
}

}  // namespace

bool Parameter::allows(double other_value) const {
    return !detail::objection(*this, other_value);
}

std::string Parameter::text() const {
    if (!choices.empty()) return choices[static_cast<std::size_t>(value)];
    if (calendar && calendar->time_of(calendar->moment_at(value)) == value) return calendar->text_at(value);
    if (letters.empty()) return fmt::format("{}", value);
    std::string word;
    for (auto rest = static_cast<std::size_t>(value); rest > 0; rest = (rest - 1) / letters.size())
        word.insert(0, 1, letters[(rest - 1) % letters.size()]);
    return word;
}

Scene Scene::load(const std::string& name, const Registry& registry, const SceneOptions& options) {
    const std::filesystem::path path = find_scene(name);
    if (!detail::is_snapshot(path))
        return parse(detail::read_bytes(path, detail::largest_text_mib), registry, options, path.string());
    // Each process of a team needs only its own part in memory.
    detail::HeldBytes bytes = detail::Collectives(options.team).is_divided()
                                  ? detail::map_file(path)
                                  : detail::hold(detail::read_bytes(path, detail::largest_snapshot_mib));
    return detail::SceneContents::wrap(detail::with_date_resolved(options, [&](const SceneOptions& resolved) {
        return detail::SavedWorld::open(bytes, path.string(), registry, resolved);
    }));
}

Scene Scene::parse(std::string_view yaml, const Registry& registry, const SceneOptions& options,
                   const std::string& file) {
    return detail::SceneContents::wrap(detail::with_date_resolved(options, [&](const SceneOptions& resolved) {
        return detail::compile_scene(detail::store_of(yaml, file), registry, resolved);
    }));
}

const std::string& Scene::file() const {
    return contents_->files.main.name;
}

std::vector<std::string> Scene::files() const {
    std::vector<std::string> names{file()};
    for (const auto& [mention, stored] : contents_->files.others) names.push_back(stored.name);
    return names;
}

std::optional<std::string> Scene::snapshot_file() const {
    return contents_->saved ? std::optional(contents_->saved->file()) : std::nullopt;
}

bool Scene::is_on_disk() const {
    return !contents_->files.is_sealed;
}

std::uint64_t Scene::key_of_files() const {
    std::uint64_t key =
        detail::key_of(contents_->saved ? contents_->saved->bytes() : contents_->files.main.bytes);
    for (const auto& [mention, stored] : contents_->files.others) key += detail::key_of(stored.bytes);
    return key;
}

std::optional<Scene> Scene::played() const {
    return contents_->played ? std::optional(Scene(contents_->played)) : std::nullopt;
}

Scene Scene::plain() const {
    return contents_->played ? Scene(contents_->played).plain() : *this;
}

const SceneOptions& Scene::options() const {
    return contents_->options;
}

const Registry& Scene::registry() const {
    return *contents_->registry;
}

const std::vector<Species>& Scene::all_species() const {
    return contents_->species;
}

bool Scene::is_switched_off(const std::string& species, const std::string& rule) const {
    return contents_->plain().rules_off.contains({species, rule});
}

std::vector<InsectSpecies> Scene::all_insects() const {
    return contents_->insects.all();
}

const std::string& Scene::title() const {
    return contents_->title;
}

const std::vector<Warning>& Scene::warnings() const {
    return contents_->warnings;
}

const std::string& Scene::colour_by() const {
    return contents_->colour_by;
}

const std::optional<Camera>& Scene::camera() const {
    return contents_->camera;
}

const Lighting& Scene::lighting() const {
    return contents_->lighting;
}

const WorldSettings& Scene::settings() const {
    return contents_->settings;
}

Tick Scene::first_tick() const {
    return contents_->first_tick;
}

Tick Scene::last_tick() const {
    return contents_->last_tick;
}

const std::vector<Parameter>& Scene::parameters() const {
    return contents_->parameters;
}

const std::vector<SpeciesValues>& Scene::species_parameters() const {
    return contents_->species_parameters;
}

const Species& Scene::species(std::string_view name) const {
    return detail::find_species(contents_->species, name);
}

const InsectSpecies& Scene::insect(std::string_view name) const {
    return contents_->insects.find(name);
}

std::vector<SceneQuantity> Scene::quantities() const {
    using Role = SceneQuantity::Role;
    std::vector<SceneQuantity> all;
    std::set<std::pair<Role, std::string>> listed;
    const auto add = [&](Role role, const std::string& name, const detail::QuantityText& text) {
        if (listed.emplace(role, name + '\n' + text.unit).second)
            all.push_back({role, name, text.unit, text.doc});
    };
    for (const detail::SpeciesModel* species : contents_->planted_species()) {
        for (const auto& [name, text] : species->kinds.attribute_texts) add(Role::attribute, name, text);
        for (const detail::PlantVariable& variable : species->kinds.plant_variables()) {
            if (variable.initial) add(Role::plant_variable, variable.name, variable.text);
        }
    }
    for (const detail::Measure& measure : contents_->measures)
        add(Role::measure, measure.name(), measure.text());
    std::ranges::stable_sort(all, {}, &SceneQuantity::role);
    return all;
}

std::string Scene::unit_of(SceneQuantity::Role role, const std::string& name) const {
    for (const SceneQuantity& quantity : quantities()) {
        if (quantity.role == role && quantity.name == name) return quantity.unit;
    }
    return "";
}

bool Scene::has_measures() const {
    return !contents_->measures.empty() ||
           std::ranges::any_of(contents_->systems, [](const detail::SceneSystem& system) {
               return !system.type->totals.empty() || system.type->report;
           });
}

std::vector<Measurement> Scene::measure(const World& world) const {
    std::vector<Measurement> results;
    WorldState::of(world).sync_members();
    const detail::SceneContents& version = EventQueue::of(WorldState::of(world)).revised_or(*contents_);
    for (const detail::Measure& next : version.measures) next.take(world, results);
    for (const detail::SceneSystem& stated : version.systems) {
        const WorldSystem* const system = world.find_system(stated.type->name);
        if (system == nullptr) continue;
        for (const auto& [name, total] : stated.type->totals)
            results.push_back({stated.type->name + "." + name, "", total(*system)});
        if (!stated.type->report) continue;
        for (const auto& [name, total] : stated.type->report(*system))
            results.push_back({stated.type->name + "." + name, "", total});
    }
    return results;
}

World Scene::create_world() const {
    return create_world({});
}

World Scene::create_world(const MadeInCode& own) const {
    World world = unsettled_world(contents_, own);
    world.settle();
    WorldState& state = WorldState::of(world);
    auto& recorder = detail::ExtrusionSystem::recorder_of(state);
    if (const auto& plan = EventQueue::of(state).revised_or(*contents_).extrusion; plan && !recorder)
        recorder.emplace(plan).take_section(state);
    for (const SceneEvent& event : contents_->all_events()) {
        if (const auto* plant = std::get_if<AddPlant>(&event.action)) {
            const auto species = std::ranges::find(contents_->species, plant->species, &Species::name);
            if (species != contents_->species.end())
                state.check_divisible(*detail::SpeciesModel::of(*species));
        }
    }
    return world;
}

}  // namespace meristem

#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/definitions_reader.h>
#include <meristem/framework/detail/scene/event_text.h>
#include <meristem/framework/detail/scene/extrusion_reader.h>
#include <meristem/framework/detail/scene/ignored_parameters.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/measures.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/planting.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/scene/species_loader.h>
#include <meristem/framework/detail/scene/species_needs.h>
#include <meristem/framework/detail/scene/species_values.h>
#include <meristem/framework/detail/scene/surroundings_reader.h>
#include <meristem/framework/detail/scene/terrain_reader.h>
#include <meristem/framework/detail/scene/unread_parameters.h>
#include <meristem/framework/detail/scene/view_reader.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr Tick default_ticks = 100;
constexpr double largest_exact_integer = 0x1p53;

LightSettings read_light(const Node& node, const Parameters& parameters) {
    check_keys(node, Syntax::light);
    LightSettings light;
    for (const auto& [key, value] :
         {std::pair{"cell", &light.cell}, {"shade", &light.shade}, {"falloff", &light.falloff}}) {
        if (const Node* given = node.find(key)) *value = number(*given, parameters);
    }
    if (const Node* depth = node.find("depth"))
        light.depth = static_cast<int>(whole_number(*depth, parameters, "depth", 0, 32));
    at_place(node.where, [&] { return ShadowGrid(light); });
    return light;
}

// That of the first planted species which states one.
std::optional<LightSettings> preferred_light(const std::vector<Planting>& plantings,
                                             const SpeciesLibrary& library) {
    std::optional<LightSettings> first;
    for (const Planting& planting : plantings) {
        for (const PlantRecipe& recipe : planting.recipes()) {
            const Node* node = library.text_of(recipe.species().name()).light;
            if (node != nullptr)
                first = first.value_or(read_light(*node, library.parameters_of(recipe.species().name())));
        }
    }
    return first;
}

// The scene's own, or else that of any species: which of them are planted is known only once they are
// compiled, and for that they may need a site.
std::optional<Site> first_site(const Sources& sources, const std::vector<SpeciesText>& species,
                               const Parameters& parameters) {
    if (const Node* own = sources.find("site")) return read_site(*own, parameters);
    for (const SpeciesText& text : species) {
        if (text.brought.contains("site")) return read_site(*text.brought.at("site"), parameters);
    }
    return std::nullopt;
}

// Compiles the species and reads the plantings and events; twice if the first to be planted brings another
// site.
SpeciesLibrary plant_at_own_site(const Sources& sources, const std::vector<SpeciesText>& species,
                                 const Parameters& parameters, Surroundings& surroundings,
                                 SceneContents& scene) {
    const auto plant = [&] {
        SpeciesLibrary library(species, parameters, *scene.registry, scene.rules_off);
        scene.plantings = read_plantings(*sources.main().root, library, parameters);
        scene.species = library.all();
        return library;
    };
    SpeciesLibrary library = plant();
    scene.events = read_events(*sources.main().root, parameters, scene.settings.dt);
    const auto stated = key_in_force("site", sources, parameters, library, scene);
    if (!stated) return library;
    const Site site = read_site(*stated->node, *stated->parameters);
    if (site == scene.settings.site) return library;
    scene.settings.site = site;
    if (const auto calendar = surroundings.calendar) surroundings.set_calendar(*calendar, site);
    return plant();
}

WorldSettings read_settings(const Node& root, const Parameters& parameters, const SceneOptions& options) {
    WorldSettings settings{.threads = options.threads, .sleep = options.sleep, .team = options.team};
    if (const Node* seed = root.find("seed")) settings.seed = read_seed(*seed, parameters);
    if (const Node* dt = root.find("dt")) {
        settings.dt = number(*dt, parameters);
        at_place(dt->where, [&] { return Clock(settings.dt); });
    }
    if (const Node* budget = root.find("max_limbs")) {
        settings.max_limbs = static_cast<std::size_t>(
            whole_number(*budget, parameters, "max_limbs", 1, largest_exact_integer));
    }
    if (const Node* until = root.find("until"); until != nullptr && !options.ticks)
        settings.until = number(*until, parameters);
    if (const Node* light = root.find("light")) settings.light = read_light(*light, parameters);
    if (const Node* terrain = root.find("terrain")) settings.terrain = read_terrain(*terrain, parameters);
    if (const Node* budget = root.find("max_insects")) {
        settings.max_insects = static_cast<std::size_t>(
            whole_number(*budget, parameters, "max_insects", 1, largest_exact_integer));
    }
    if (options.until) settings.until = options.until;
    settings.seed = options.seed.value_or(settings.seed);
    settings.dt = options.dt.value_or(settings.dt);
    settings.max_limbs = options.max_limbs.value_or(settings.max_limbs);
    return settings;
}

Tick tick_at(double time, const Clock& clock, const ParameterLookup& parameters) {
    if (!(time >= 0)) throw InvalidInput("until " + too_early(parameters));
    const Tick tick = clock.first_tick_reaching(time);
    if (tick == never) throw InvalidInput("until is more ticks away than a run can last");
    return tick;
}

Tick read_last_tick(const Node& root, const Parameters& parameters, const SceneOptions& options, double dt) {
    const Clock clock(dt);
    const Node* ticks = root.find("ticks");
    const Node* until = root.find("until");
    Tick last = default_ticks;
    if (ticks != nullptr && until != nullptr) until->fail("give either ticks or until, not both");
    if (ticks != nullptr) last = whole_number(*ticks, parameters, "ticks", 0, never - 1);
    if (until != nullptr) {
        const double end = number(*until, parameters);
        last = at_place(until->where, [&] { return tick_at(end, clock, parameters); });
        const std::optional<Calendar>& calendar = parameters.surroundings->calendar;
        if (calendar && calendar->unit() == Calendar::Unit::year && end >= 1900 && end < 2300)
            until->warn(fmt::format("this is a run of {0} years; to end in that year, write {0}-01-01", end));
    }
    if (options.ticks && options.until) throw InvalidInput("give either ticks or until, not both");
    if (options.ticks && (*options.ticks < 0 || *options.ticks >= never)) {
        throw InvalidInput("ticks must be from 0 to " + std::to_string(never - 1));
    }
    return options.until ? tick_at(*options.until, clock, parameters) : options.ticks.value_or(last);
}

// Where all that is planted gives a parameter one value of its own, that is the one to show.
void show_species_values(SceneContents& scene) {
    std::set<const SpeciesParameters::Values*> planted;
    for (const Planting& planting : scene.plantings) {
        for (const PlantRecipe& recipe : planting.recipes())
            planted.insert(SpeciesModel::of(recipe.species())->parameters.values.get());
    }
    for (Parameter& parameter : scene.parameters) {
        std::set<double> values;
        for (const auto* own : planted)
            values.insert(own->contains(parameter.name) ? own->at(parameter.name) : parameter.value);
        if (values.size() == 1 && !objection(parameter, *values.begin())) parameter.value = *values.begin();
    }
}

std::uint64_t text_key(const Node* node) {
    if (node == nullptr) return 0;
    std::uint64_t key = key_of(node->scalar);
    for (const NodePtr& item : node->list) key = combine_keys(key, text_key(item.get()));
    for (const Entry& entry : node->map)
        key += combine_keys(key_of(entry.name()), text_key(entry.value.get()));
    return key;
}

std::uint64_t planting_key(const Node& root, const SceneContents& contents, const SpeciesLibrary& library) {
    std::uint64_t key = contents.files.data_key;
    for (const char* name : {"plants", "terrain", "seed", "dt", "calendar", "events", "extrude"})
        key = combine_keys(key, text_key(root.find(name)));
    for (const Planting& planting : contents.plantings) {
        for (const PlantRecipe& recipe : planting.recipes())
            key = combine_keys(key, text_key(library.text_of(recipe.species().name()).start) +
                                        SpeciesModel::of(recipe.species())->start_key);
    }
    return key;
}

}  // namespace

std::vector<const SpeciesModel*> SceneContents::planted_species() const {
    std::vector<const SpeciesModel*> planted;
    for (const Planting& planting : plantings) {
        for (const PlantRecipe& recipe : planting.recipes())
            planted.push_back(SpeciesModel::of(recipe.species()).get());
    }
    for (const SceneEvent& event : all_events()) {
        const auto* plant = std::get_if<AddPlant>(&event.action);
        const auto known =
            plant != nullptr ? std::ranges::find(species, plant->species, &Species::name) : species.end();
        if (known != species.end()) planted.push_back(SpeciesModel::of(*known).get());
    }
    return planted;
}

PlantingSurvey SceneContents::survey() const {
    PlantingSurvey found;
    World trial({.seed = settings.seed, .dt = settings.dt, .threads = 1, .terrain = settings.terrain});
    WorldState::of(trial).schedule().survey(found.loads);
    for (const Planting& planting : plantings) found.random_keys.push_back(planting.plant(trial));
    return found;
}

std::uint64_t read_seed(const Node& node, const ParameterLookup& parameters) {
    // Read directly where possible, since an expression cannot hold all 64 bits.
    if (const auto seed = whole_literal(node.text("a seed"))) return *seed;
    return static_cast<std::uint64_t>(whole_number(node, parameters, "seed", 0, largest_exact_integer));
}

SceneContents compile_plain_scene(SceneStore files, const Registry& registry, const SceneOptions& options,
                                  RuleNames rules_off) {
    SceneContents contents;
    contents.files = std::move(files);
    contents.files.data_key = 0;
    contents.registry = std::make_shared<const Registry>(registry);
    contents.rules_off = std::move(rules_off);
    contents.options = options;
    const Sources sources(contents.files, registry, options);
    const Node& root = *sources.main().root;
    const std::shared_ptr<Surroundings> surroundings = read_definitions(sources, contents.files);
    Parameters parameters(sources, options, surroundings);
    parameters.files = &contents.files;
    contents.settings = read_settings(root, parameters, options);
    contents.last_tick = read_last_tick(root, parameters, options, contents.settings.dt);
    contents.settings.calendar = surroundings->calendar;
    const std::vector<SpeciesText> species = collect_species(sources);
    contents.settings.site = first_site(sources, species, parameters);
    if (const auto calendar = surroundings->calendar)
        surroundings->set_calendar(*calendar, contents.settings.site);
    const double end = contents.settings.until.value_or(
        Clock(contents.settings.dt).duration(static_cast<double>(contents.last_tick)));
    read_surroundings(sources, species, parameters, {contents.settings.dt, end}, *surroundings);

    const Node* title = root.find("title");
    contents.title = title != nullptr ? title->text("a title")
                                      : std::filesystem::path(contents.files.main.name).stem().string();
    if (const Node* description = root.find("description")) std::ignore = description->text("a description");
    contents.parameters = parameters.list();
    SpeciesLibrary library = plant_at_own_site(sources, species, parameters, *surroundings, contents);
    show_species_values(contents);
    const std::optional<LightSettings> preferred = preferred_light(contents.plantings, library);
    if (preferred && root.find("light") == nullptr) contents.settings.light = *preferred;
    contents.props = parameters.surroundings->props;
    contents.insects = load_insects(sources, parameters, registry, contents.species);
    for (const Entry& entry : root.section("measures", "measures by name")) {
        contents.measures.emplace_back(entry, parameters, contents.species, contents.insects);
    }
    if (const Node* view = root.find("view")) read_view(*view, parameters, contents);
    contents.extrusion = read_extrusion(root.find("extrude"), parameters, contents);
    contents.systems = load_systems(sources, parameters, library, contents);
    contents.unread_parameters = unread_parameters(contents, sources, library);
    warn_of_ignored_parameters(contents, sources, parameters, library);
    for (const Entry& own : root.section("params", "")) contents.unread_parameters.erase(own.name());
    std::erase_if(contents.parameters, [&](const Parameter& parameter) {
        return contents.unread_parameters.contains(parameter.name) && !options.set.contains(parameter.name);
    });
    contents.species_parameters = list_species_values(contents, parameters, library);
    check_needs(contents, library);
    contents.planting_key = planting_key(root, contents, library);
    return contents;
}

}  // namespace meristem::detail

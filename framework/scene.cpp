#include <meristem/framework/detail/scene/measures.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/planting.h>
#include <meristem/framework/detail/scene/scope.h>
#include <meristem/framework/detail/scene/species_loader.h>
#include <meristem/framework/detail/scene/surroundings.h>
#include <meristem/framework/detail/scene/terrain_reader.h>
#include <meristem/framework/detail/species/species_model.h>
#include <meristem/framework/detail/text/names.h>
#include <meristem/framework/detail/text/text_file.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/scene.h>
#include <meristem/framework/scene_files.h>

#include <fmt/core.h>

#include <charconv>

namespace meristem {
namespace {

using detail::Node;
using detail::Parameters;

constexpr Tick default_ticks = 100;
constexpr double largest_exact_integer = 0x1p53;

std::uint64_t read_seed(const Node& node, const Parameters& parameters) {
    // Read directly where possible, since an expression cannot hold all 64 bits.
    const std::string& text = node.text("a seed");
    std::uint64_t seed = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
    if (error == std::errc() && end == text.data() + text.size()) return seed;
    return static_cast<std::uint64_t>(
        detail::whole_number(node, parameters, "seed", 0, largest_exact_integer));
}

LightSettings read_light(const Node& node, const Parameters& parameters) {
    node.allow_keys("light", {"cell", "depth", "shade", "falloff"});
    LightSettings light;
    for (const auto& [key, value] :
         {std::pair{"cell", &light.cell}, {"shade", &light.shade}, {"falloff", &light.falloff}}) {
        if (const Node* given = node.find(key)) *value = detail::number(*given, parameters);
    }
    if (const Node* depth = node.find("depth"))
        light.depth = static_cast<int>(detail::whole_number(*depth, parameters, "depth", 0, 32));
    detail::at_place(node.where, [&] { return detail::ShadowGrid(light); });
    return light;
}

// That of the first planted species which states one.
std::optional<LightSettings> preferred_light(const std::vector<detail::Planting>& plantings,
                                             const detail::SpeciesLibrary& library) {
    std::optional<LightSettings> first;
    for (const detail::Planting& planting : plantings) {
        for (const detail::PlantRecipe& recipe : planting.recipes()) {
            const Node* node = library.text_of(recipe.species().name()).light;
            if (node != nullptr)
                first = first.value_or(read_light(*node, library.parameters_of(recipe.species().name())));
        }
    }
    return first;
}

WorldSettings read_settings(const Node& root, const Parameters& parameters, const SceneOptions& options) {
    WorldSettings settings{.threads = options.threads, .sleep = options.sleep};
    if (const Node* seed = root.find("seed")) settings.seed = read_seed(*seed, parameters);
    if (const Node* dt = root.find("dt")) {
        settings.dt = detail::number(*dt, parameters);
        detail::at_place(dt->where, [&] { return detail::Clock(settings.dt); });
    }
    if (const Node* budget = root.find("max_limbs")) {
        settings.max_limbs = static_cast<std::size_t>(
            detail::whole_number(*budget, parameters, "max_limbs", 1, largest_exact_integer));
    }
    if (const Node* until = root.find("until"); until != nullptr && !options.ticks)
        settings.until = detail::number(*until, parameters);
    if (const Node* light = root.find("light")) settings.light = read_light(*light, parameters);
    if (const Node* terrain = root.find("terrain"))
        settings.terrain = detail::read_terrain(*terrain, parameters);
    if (const Node* budget = root.find("max_insects")) {
        settings.max_insects = static_cast<std::size_t>(
            detail::whole_number(*budget, parameters, "max_insects", 1, largest_exact_integer));
    }
    if (options.until) settings.until = options.until;
    settings.seed = options.seed.value_or(settings.seed);
    settings.dt = options.dt.value_or(settings.dt);
    settings.max_limbs = options.max_limbs.value_or(settings.max_limbs);
    return settings;
}

Tick tick_at(double time, const detail::Clock& clock) {
    if (!(time >= 0)) throw InvalidInput("until must not be negative");
    const Tick tick = clock.first_tick_reaching(time);
    if (tick == detail::never) throw InvalidInput("until is more ticks away than a run can last");
    return tick;
}

Tick read_last_tick(const Node& root, const Parameters& parameters, const SceneOptions& options, double dt) {
    const detail::Clock clock(dt);
    const Node* ticks = root.find("ticks");
    const Node* until = root.find("until");
    Tick last = default_ticks;
    if (ticks != nullptr && until != nullptr) until->fail("give either ticks or until, not both");
    if (ticks != nullptr) last = detail::whole_number(*ticks, parameters, "ticks", 0, detail::never - 1);
    if (until != nullptr) {
        last = detail::at_place(until->where,
                                [&] { return tick_at(detail::number(*until, parameters), clock); });
    }
    if (options.ticks && options.until) throw InvalidInput("give either ticks or until, not both");
    if (options.ticks && (*options.ticks < 0 || *options.ticks >= detail::never)) {
        throw InvalidInput("ticks must be from 0 to " + std::to_string(detail::never - 1));
    }
    return options.until ? tick_at(*options.until, clock) : options.ticks.value_or(last);
}

std::optional<Camera> read_camera(const Node& view, const Parameters& parameters) {
    if (view.find("eye") == nullptr && view.find("target") == nullptr) return std::nullopt;
    const auto point = [&](const char* key) {
        const Node& node = view.require(key, "a view with a camera");
        if (node.list.size() != 3) node.fail("expected a position, [x, y, z]");
        return Vec3{detail::number(*node.list[0], parameters), detail::number(*node.list[1], parameters),
                    detail::number(*node.list[2], parameters)};
    };
    const Camera camera{point("eye"), point("target")};
    detail::at_place(view.where, [&] { camera.check(); });
    return camera;
}

std::string read_colour_by(const Node& view, const std::vector<Species>& all) {
    view.allow_keys("view", {"colour_by", "color_by", "eye", "target"});
    const Node* name = view.find("color_by") != nullptr ? view.find("color_by") : view.find("colour_by");
    if (name == nullptr) return "";
    std::vector<std::string> names{"age", "level", "order"};
    for (const Species& species : all) {
        std::ranges::copy(detail::SpeciesModel::of(species)->kinds.public_attribute_names(),
                          std::back_inserter(names));
    }
    if (std::ranges::find(names, name->text("the name of an attribute")) == names.end()) {
        name->fail(detail::unknown_name("attribute", name->scalar, names));
    }
    return name->scalar;
}

}  // namespace

std::string Parameter::text() const {
    if (!choices.empty()) return choices[static_cast<std::size_t>(value)];
    if (letters.empty()) return fmt::format("{}", value);
    std::string word;
    for (auto rest = static_cast<std::size_t>(value); rest > 0; rest = (rest - 1) / letters.size())
        word.insert(0, 1, letters[(rest - 1) % letters.size()]);
    return word;
}

struct Scene::Contents {
    std::string file;
    std::string title;
    std::string colour_by;
    std::optional<Camera> camera;
    WorldSettings settings;
    Tick last_tick = 0;
    std::vector<Parameter> parameters;
    std::vector<Species> species;
    std::vector<detail::Planting> plantings;
    std::vector<Part> props;
    detail::SceneInsects insects;
    std::vector<detail::Measure> measures;
};

Scene Scene::load(const std::string& name, const Registry& registry, const SceneOptions& options) {
    const std::filesystem::path path = find_scene(name);
    return parse(detail::read_text_file(path), registry, options, path.string());
}

Scene Scene::parse(std::string_view yaml, const Registry& registry, const SceneOptions& options,
                   const std::string& file) {
    const detail::Sources sources(detail::decode_text(yaml, file), file);
    const Node& root = *sources.main().root;
    Parameters parameters(sources, options);
    parameters.surroundings = detail::read_surroundings(sources, parameters);

    auto contents = std::make_shared<Contents>();
    contents->file = file;
    const Node* title = root.find("title");
    contents->title = title != nullptr ? title->text("a title") : std::filesystem::path(file).stem().string();
    if (const Node* description = root.find("description")) std::ignore = description->text("a description");
    contents->parameters = parameters.list();
    contents->settings = read_settings(root, parameters, options);
    contents->last_tick = read_last_tick(root, parameters, options, contents->settings.dt);
    detail::SpeciesLibrary library(sources, parameters, registry);
    contents->plantings = detail::read_plantings(root, library, parameters);
    contents->species = library.all();
    const std::optional<LightSettings> preferred = preferred_light(contents->plantings, library);
    if (preferred && root.find("light") == nullptr) contents->settings.light = *preferred;
    contents->props = parameters.surroundings->props;
    contents->insects = detail::load_insects(sources, parameters, registry, contents->species);
    for (const detail::Entry& entry : root.section("measures", "measures by name")) {
        contents->measures.emplace_back(entry, parameters, contents->species, contents->insects);
    }
    if (const Node* view = root.find("view")) {
        contents->colour_by = read_colour_by(*view, contents->species);
        contents->camera = read_camera(*view, parameters);
    }
    return Scene(std::move(contents));
}

const std::string& Scene::file() const {
    return contents_->file;
}

const std::string& Scene::title() const {
    return contents_->title;
}

const std::string& Scene::colour_by() const {
    return contents_->colour_by;
}

const std::optional<Camera>& Scene::camera() const {
    return contents_->camera;
}

const WorldSettings& Scene::settings() const {
    return contents_->settings;
}

Tick Scene::last_tick() const {
    return contents_->last_tick;
}

const std::vector<Parameter>& Scene::parameters() const {
    return contents_->parameters;
}

const Species& Scene::species(std::string_view name) const {
    return detail::find_species(contents_->species, name);
}

const InsectSpecies& Scene::insect(std::string_view name) const {
    return contents_->insects.find(name);
}

bool Scene::has_measures() const {
    return !contents_->measures.empty();
}

std::vector<Measurement> Scene::measure(const World& world) const {
    std::vector<Measurement> results;
    for (const detail::Measure& next : contents_->measures) next.take(world, results);
    return results;
}

World Scene::create_world() const {
    World world(contents_->settings);
    for (const detail::Planting& planting : contents_->plantings) planting.plant(world);
    for (const Part& prop : contents_->props) world.add_prop(prop);
    for (const detail::Release& release : contents_->insects.releases)
        detail::WorldState::of(world).swarm().schedule(release);
    world.settle();
    return world;
}

}  // namespace meristem

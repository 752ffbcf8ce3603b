#include <meristem/framework/detail/scene/measures.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/planting.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/scene/scope.h>
#include <meristem/framework/detail/scene/species_loader.h>
#include <meristem/framework/detail/scene/surroundings.h>
#include <meristem/framework/detail/scene/terrain_reader.h>
#include <meristem/framework/detail/species/species_model.h>
#include <meristem/framework/detail/text/names.h>
#include <meristem/framework/detail/text/text_file.h>
#include <meristem/framework/detail/tick/world_state.h>

#include <fmt/core.h>

#include <charconv>

namespace meristem::detail {
namespace {

constexpr Tick default_ticks = 100;
constexpr double largest_exact_integer = 0x1p53;

std::uint64_t read_seed(const Node& node, const Parameters& parameters) {
    // Read directly where possible, since an expression cannot hold all 64 bits.
    const std::string& text = node.text("a seed");
    std::uint64_t seed = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
    if (error == std::errc() && end == text.data() + text.size()) return seed;
    return static_cast<std::uint64_t>(whole_number(node, parameters, "seed", 0, largest_exact_integer));
}

LightSettings read_light(const Node& node, const Parameters& parameters) {
    node.allow_keys("light", {"cell", "depth", "shade", "falloff"});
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

WorldSettings read_settings(const Node& root, const Parameters& parameters, const SceneOptions& options) {
    WorldSettings settings{.threads = options.threads, .sleep = options.sleep};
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

Tick tick_at(double time, const Clock& clock) {
    if (!(time >= 0)) throw InvalidInput("until must not be negative");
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
        last = at_place(until->where, [&] { return tick_at(number(*until, parameters), clock); });
    }
    if (options.ticks && options.until) throw InvalidInput("give either ticks or until, not both");
    if (options.ticks && (*options.ticks < 0 || *options.ticks >= never)) {
        throw InvalidInput("ticks must be from 0 to " + std::to_string(never - 1));
    }
    return options.until ? tick_at(*options.until, clock) : options.ticks.value_or(last);
}

std::optional<Camera> read_camera(const Node& view, const Parameters& parameters) {
    if (view.find("eye") == nullptr && view.find("target") == nullptr) return std::nullopt;
    const auto point = [&](const char* key) {
        const Node& node = view.require(key, "a view with a camera");
        if (node.list.size() != 3) node.fail("expected a position, [x, y, z]");
        return Vec3{number(*node.list[0], parameters), number(*node.list[1], parameters),
                    number(*node.list[2], parameters)};
    };
    const Camera camera{point("eye"), point("target")};
    at_place(view.where, [&] { camera.check(); });
    return camera;
}

std::string read_colour_by(const Node& view, const std::vector<Species>& all) {
    view.allow_keys("view", {"colour_by", "color_by", "eye", "target"});
    const Node* name = view.find("color_by") != nullptr ? view.find("color_by") : view.find("colour_by");
    if (name == nullptr) return "";
    std::vector<std::string> names{"age", "level", "order"};
    for (const Species& species : all) {
        std::ranges::copy(SpeciesModel::of(species)->kinds.public_attribute_names(),
                          std::back_inserter(names));
    }
    if (std::ranges::find(names, name->text("the name of an attribute")) == names.end()) {
        name->fail(unknown_name("attribute", name->scalar, names));
    }
    return name->scalar;
}

}  // namespace

SceneContents compile_scene(SceneStore files, const Registry& registry, const SceneOptions& options) {
    SceneContents contents;
    contents.files = std::move(files);
    contents.options = options;
    const Sources sources(contents.files);
    const Node& root = *sources.main().root;
    Parameters parameters(sources, options);
    parameters.files = &contents.files;
    parameters.surroundings = read_surroundings(sources, parameters);

    const Node* title = root.find("title");
    contents.title = title != nullptr ? title->text("a title")
                                      : std::filesystem::path(contents.files.main.name).stem().string();
    if (const Node* description = root.find("description")) std::ignore = description->text("a description");
    contents.parameters = parameters.list();
    contents.settings = read_settings(root, parameters, options);
    contents.last_tick = read_last_tick(root, parameters, options, contents.settings.dt);
    SpeciesLibrary library(sources, parameters, registry);
    contents.plantings = read_plantings(root, library, parameters);
    contents.species = library.all();
    const std::optional<LightSettings> preferred = preferred_light(contents.plantings, library);
    if (preferred && root.find("light") == nullptr) contents.settings.light = *preferred;
    contents.props = parameters.surroundings->props;
    contents.insects = load_insects(sources, parameters, registry, contents.species);
    for (const Entry& entry : root.section("measures", "measures by name")) {
        contents.measures.emplace_back(entry, parameters, contents.species, contents.insects);
    }
    if (const Node* view = root.find("view")) {
        contents.colour_by = read_colour_by(*view, contents.species);
        contents.camera = read_camera(*view, parameters);
    }
    return contents;
}

}  // namespace meristem::detail

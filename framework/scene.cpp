#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/snapshot/blocks.h>
#include <meristem/framework/detail/snapshot/saved_world.h>
#include <meristem/framework/detail/text/text_file.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/scene.h>
#include <meristem/framework/scene_files.h>

#include <fmt/core.h>

namespace meristem {

std::string Parameter::text() const {
    if (!choices.empty()) return choices[static_cast<std::size_t>(value)];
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
    const auto saved = std::make_shared<const detail::SavedWorld>(path);
    auto contents = std::make_shared<detail::SceneContents>(saved->scene(registry, options));
    contents->saved = saved;
    return Scene(std::move(contents));
}

Scene Scene::parse(std::string_view yaml, const Registry& registry, const SceneOptions& options,
                   const std::string& file) {
    return Scene(std::make_shared<detail::SceneContents>(
        detail::compile_scene(detail::store_of(yaml, file), registry, options)));
}

const std::string& Scene::file() const {
    return contents_->files.main.name;
}

std::vector<std::string> Scene::files() const {
    std::vector<std::string> names{file()};
    for (const auto& [mention, stored] : contents_->files.others) names.push_back(stored.name);
    return names;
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

Tick Scene::first_tick() const {
    return contents_->first_tick;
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
    return create_world({});
}

World Scene::create_world(const MadeInCode& own) const {
    if (contents_->saved) return contents_->saved->restore(*contents_, own);
    World world(contents_->settings);
    for (const detail::Planting& planting : contents_->plantings) planting.plant(world);
    for (const Part& prop : contents_->props) world.add_prop(prop);
    for (const detail::Release& release : contents_->insects.releases)
        detail::WorldState::of(world).swarm().schedule(release);
    world.settle();
    return world;
}

}  // namespace meristem

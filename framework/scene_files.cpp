#include <meristem/framework/detail/text/names.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/scene_files.h>

#include <fmt/core.h>

#include <algorithm>

namespace meristem {

namespace fs = std::filesystem;

std::vector<ShippedScene> shipped_scenes() {
    std::vector<ShippedScene> scenes;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(MERISTEM_SCENES_FOLDER, error)) {
        if (entry.path().extension() == ".yaml")
            scenes.push_back({entry.path().stem().string(), entry.path()});
    }
    std::ranges::sort(scenes, {}, &ShippedScene::name);
    return scenes;
}

fs::path find_scene(const std::string& name, const fs::path& folder) {
    fs::path path = folder / name;
    std::error_code error;
    const bool is_folder = fs::is_directory(path, error);
    if (!is_folder && fs::exists(path, error)) return path;
    std::vector<std::string> names;
    for (const ShippedScene& scene : shipped_scenes()) {
        if (scene.name == name) return scene.path;
        names.push_back(scene.name);
    }
    if (is_folder) throw InvalidInput(fmt::format("'{}' is a folder, not a scene", path.string()));
    const bool looks_like_path = fs::path(name).has_extension() || fs::path(name).has_parent_path();
    if (looks_like_path &&
        std::ranges::find(names, fs::path(name).replace_extension().string()) == names.end()) {
        throw InvalidInput(fmt::format("there is no file '{}'", path.string()));
    }
    throw InvalidInput(
        fmt::format("there is no file or shipped scene '{}'{}", name, detail::suggestion(name, names)));
}

}  // namespace meristem

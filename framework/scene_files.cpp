#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/scene_files.h>

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace meristem {

namespace fs = std::filesystem;

namespace {

// From where this library lies, so that an installed copy can be moved.
fs::path shipped_folder() {
    static const char in_this_library = 0;
    Dl_info library{};
    if (dladdr(&in_this_library, &library) == 0) return {};
    std::error_code error;
    const fs::path folder = fs::canonical(library.dli_fname, error).parent_path();
    const fs::path in_build_tree = fs::canonical(folder / "../meristem-scenes", error);
    return error ? fs::canonical(folder / MERISTEM_INSTALLED_SCENES, error) : in_build_tree;
}

void refuse_export(const fs::path& name) {
    constexpr std::array exports{".csv", ".glb", ".obj", ".ply", ".graphml", ".mtg", ".png"};
    if (std::ranges::find(exports, name.extension()) != exports.end())
        throw InvalidInput(
            fmt::format("'{}' is not a scene; of what a run writes, only a .meristem can be opened again",
                        name.string()));
}

}  // namespace

std::vector<ShippedScene> shipped_scenes() {
    std::vector<ShippedScene> scenes;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(shipped_folder(), error)) {
        if (entry.path().extension() == ".yaml")
            scenes.push_back({entry.path().stem().string(), entry.path()});
    }
    std::ranges::sort(scenes, {}, &ShippedScene::name);
    return scenes;
}

fs::path find_scene(const std::string& name, const fs::path& folder) {
    refuse_export(name);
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
    for (const char* extension : {".yaml", ".yml", ".l", ".meristem"}) {
        if (fs::is_regular_file(folder / (name + extension), error))
            throw InvalidInput(fmt::format("there is no file or shipped scene '{0}'; did you mean '{0}{1}'?",
                                           name, extension));
    }
    const bool looks_like_path = fs::path(name).has_extension() || fs::path(name).has_parent_path();
    if (looks_like_path &&
        std::ranges::find(names, fs::path(name).replace_extension().string()) == names.end()) {
        throw InvalidInput(fmt::format("there is no file '{}'", path.string()));
    }
    const std::optional<std::string> meant = detail::near_name(fs::path(name).stem().string(), names);
    throw InvalidInput(fmt::format(
        "there is no file or shipped scene '{}'; {}", name,
        meant ? fmt::format("did you mean '{}'?", *meant) : "'meristem list' shows the shipped ones"));
}

}  // namespace meristem

#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace meristem {

struct ShippedScene {
    std::string name;  ///< The file's name without folder or extension.
    std::filesystem::path path;
};

/// The scenes that come with Meristem, by name.
[[nodiscard]] std::vector<ShippedScene> shipped_scenes();

/// The file of that name in `folder`, or else the shipped scene. Throws InvalidInput if there is neither.
[[nodiscard]] std::filesystem::path find_scene(const std::string& name,
                                               const std::filesystem::path& folder = {});

}  // namespace meristem

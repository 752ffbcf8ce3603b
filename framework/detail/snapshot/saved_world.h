#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/snapshot/records.h>

namespace meristem::detail {

/// A snapshot that has been checked, with its plants still packed. Everything throws InvalidInput, naming the
/// file.
class SavedWorld {
public:
    explicit SavedWorld(const std::filesystem::path& path);
    SavedWorld(const SavedWorld&) = delete;
    SavedWorld& operator=(const SavedWorld&) = delete;
    ~SavedWorld() = default;

    /// Its scene, compiled again, with these options on top of those that it was run with.
    [[nodiscard]] SceneContents scene(const Registry& registry, const SceneOptions& options) const;
    [[nodiscard]] World restore(const SceneContents& scene, const MadeInCode& own) const;

private:
    [[nodiscard]] SceneOptions merged_with(const SceneOptions& options) const;
    [[nodiscard]] bool has_same_parameters(const SceneOptions& options) const;

    Location where_;
    std::string bytes_;
    std::vector<std::string_view> plant_blocks_;
    SceneRecord scene_;
    WorldRecord world_;
};

}  // namespace meristem::detail

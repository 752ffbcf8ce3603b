#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/snapshot/records.h>

namespace meristem::detail {

/// A snapshot that has been checked, with its plants still packed. Everything throws InvalidInput, naming the
/// file.
class SavedWorld {
public:
    SavedWorld(std::string bytes, const std::string& file);
    SavedWorld(const SavedWorld&) = delete;
    SavedWorld& operator=(const SavedWorld&) = delete;
    ~SavedWorld() = default;

    /// Its scene, compiled again, with these options on top of those that it was run with.
    [[nodiscard]] static SceneContents open(std::string bytes, const std::string& file,
                                            const Registry& registry, const SceneOptions& options);
    /// `edition` is what the scene's events had made of it by then. The world has none of them to come.
    [[nodiscard]] World restore(const SceneContents& scene, const SceneContents& edition,
                                const MadeInCode& own) const;

    [[nodiscard]] const std::string& file() const { return where_.file; }
    [[nodiscard]] const std::string& bytes() const { return bytes_; }
    [[nodiscard]] double time() const;

private:
    [[nodiscard]] SceneContents scene(const Registry& registry, const SceneOptions& options) const;
    void check_against_past_events(const SceneContents& scene) const;
    [[nodiscard]] SceneOptions merged_with(const SceneOptions& options) const;
    [[nodiscard]] bool has_same_parameters(const SceneOptions& options) const;

    Location where_;
    std::string bytes_;
    std::vector<std::string_view> plant_blocks_;
    SceneRecord scene_;
    WorldRecord world_;
};

/// `in_scene` are the species of the edition that the world follows.
void write_snapshot(const SceneContents& scene, const std::vector<Species>& in_scene, WorldState& world,
                    std::ostream& out);

}  // namespace meristem::detail

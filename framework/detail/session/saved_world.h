#pragma once

#include <meristem/framework/detail/base/mapped_file.h>
#include <meristem/framework/detail/engine/division.h>
#include <meristem/framework/detail/engine/species_mapping.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/session/records.h>

namespace meristem::detail {

/// A snapshot that has been checked, with its plants still packed. Everything throws InvalidInput, naming the
/// file.
class SavedWorld {
public:
    SavedWorld(HeldBytes bytes, const std::string& file);
    SavedWorld(const SavedWorld&) = delete;
    SavedWorld& operator=(const SavedWorld&) = delete;
    ~SavedWorld() = default;

    /// Its scene, compiled again, with these options on top of those that it was run with.
    [[nodiscard]] static SceneContents open(HeldBytes bytes, const std::string& file,
                                            const Registry& registry, const SceneOptions& options);
    /// `version` is what the scene's events had made of it by then. The world has none of them to come.
    [[nodiscard]] World restore(const SceneContents& scene, const SceneContents& version,
                                const MadeInCode& own) const;

    [[nodiscard]] const std::string& file() const { return where_.file; }
    [[nodiscard]] std::string_view bytes() const { return bytes_.bytes; }
    [[nodiscard]] double time() const;

private:
    [[nodiscard]] SceneContents scene(const Registry& registry, const SceneOptions& options) const;
    void check_against_past_events(const SceneContents& scene) const;
    [[nodiscard]] SceneOptions merged_with(const SceneOptions& options) const;
    [[nodiscard]] bool has_same_parameters(const SceneOptions& options) const;

    [[nodiscard]] std::vector<Load> loads() const;
    void restore_plants(WorldState& world, const std::vector<SpeciesMapping>& species, bool is_current) const;
    void restore_systems(WorldState& world, const SceneContents& version, const MadeInCode& own) const;

    Location where_;
    HeldBytes bytes_;
    std::vector<std::string_view> plant_blocks_;
    SceneRecord scene_;
    WorldRecord world_;
    std::map<std::string, std::string> systems_;  ///< What each has saved, by its name.
};

/// `in_scene` are the species of the version that the world follows.
void write_snapshot(const SceneContents& scene, const std::vector<Species>& in_scene, WorldState& world,
                    std::ostream& out);

}  // namespace meristem::detail

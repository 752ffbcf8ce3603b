#pragma once

#include <meristem/framework/detail/scene/insect_loader.h>
#include <meristem/framework/detail/scene/measures.h>
#include <meristem/framework/detail/scene/planting.h>
#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/scene.h>

namespace meristem::detail {

class SavedWorld;

struct SceneContents {
    [[nodiscard]] static const SceneContents& of(const Scene& scene) { return *scene.contents_; }

    /// What it was made from.
    SceneStore files;
    SceneOptions options;
    /// Null unless it came from a snapshot.
    std::shared_ptr<const SavedWorld> saved;

    std::string title;
    std::string colour_by;
    std::optional<Camera> camera;
    WorldSettings settings;
    Tick first_tick = 0;
    Tick last_tick = 0;
    std::vector<Parameter> parameters;
    std::vector<Species> species;
    std::vector<Planting> plantings;
    std::vector<Part> props;
    SceneInsects insects;
    std::vector<Measure> measures;
};

/// Throws InvalidInput.
[[nodiscard]] SceneContents compile_scene(SceneStore files, const Registry& registry,
                                          const SceneOptions& options);

}  // namespace meristem::detail

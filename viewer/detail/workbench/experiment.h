#pragma once

#include <meristem/framework/detail/session/scene_versions.h>

namespace meristem::detail {

/// Tells a plant from others, even when a change to the planting has changed their numbers.
struct PlantName {
    std::string species;
    std::optional<std::pair<double, double>> planted_at{};  ///< The x and z of one that the user added.
    std::size_t rank = 0;                                   ///< Among those that are alike in the other two.

    friend bool operator==(const PlantName&, const PlantName&) = default;
};

/// An event on its way from one world to another.
struct CarriedEvent {
    SceneEvent event;
    std::optional<PlantName> plant{};  ///< Of the limb that it names, if that is known.
};

/// A scene, and what a user has done to it. Runs are exact, so these decide the world at every tick.
struct Experiment {
    Scene scene;
    SceneEvents events{};
    /// What a reload could not keep. The file may have been half written, so the next reload tries again.
    std::vector<CarriedEvent> set_aside{};
    /// The file that was opened, if that only plays `scene`. It has its own end, title and warnings.
    SceneVersion replay{};

    /// The first tick at which their worlds may differ; `never` if there is none.
    [[nodiscard]] Tick first_difference(const Experiment& other) const;
};

}  // namespace meristem::detail

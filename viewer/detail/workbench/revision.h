#pragma once

#include <meristem/viewer/detail/workbench/carrying.h>

// Experiments that follow from others. Everything here throws InvalidInput.
namespace meristem::detail {

/// The events of a scene that plays another become the user's own, to be undone and added to.
[[nodiscard]] Experiment experiment_of(const Scene& scene);

/// The user's cuts, insects and added plants, with those of any saved work that the scene plays.
[[nodiscard]] SceneEvents work_on_plants(const Experiment& experiment);

/// From the start, with the parameters, texts and switches that its events have led to, and no other events.
[[nodiscard]] Experiment restarted(const Experiment& experiment,
                                   std::optional<std::uint64_t> seed = std::nullopt);

/// The files that it was read from, unless those are in a snapshot.
[[nodiscard]] std::vector<std::string> files_to_watch(const SceneContents& version);

/// Of the scene as its events have left it. This one never throws.
[[nodiscard]] std::vector<Warning> warnings_of(const Experiment& experiment, const SceneContents& version);

/// What brings a version into line with its files as they are on disk.
struct Reloading {
    explicit Reloading(const SceneContents& version);

    /// From the start, with those of the carried events that can apply.
    [[nodiscard]] Experiment regrown(const Experiment& experiment, std::vector<CarriedEvent> carried) const;

    std::vector<EventAction> actions;  ///< None if the living plants need nothing, or cannot follow.
    bool needs_regrowing = false;
    std::vector<std::string> rewritten;  ///< Parameters that the user had set, and that now follow the file.

private:
    SceneStore files_;
    SceneOptions options_;
};

}  // namespace meristem::detail

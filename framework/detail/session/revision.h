#pragma once

#include <meristem/framework/detail/session/carrying.h>

// Experiments that follow from others. Everything here throws InvalidInput.
namespace meristem::detail {

/// The user's cuts, insects and added plants, with those of any saved work that the scene plays.
[[nodiscard]] SceneEvents work_on_plants(const Experiment& experiment);

/// From the start, with the parameters, texts and switches that its events have led to, and no other events.
[[nodiscard]] Experiment restarted(const Experiment& experiment,
                                   std::optional<std::uint64_t> seed = std::nullopt);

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

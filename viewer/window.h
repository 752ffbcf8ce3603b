#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/render.h>

#include <functional>

namespace meristem {

struct WindowSettings {
    ImageSize size{0, 0};  ///< Left so, it is 1280 by 720 times the scale, as far as the screen has room.
    bool paused = false;
    std::string colour_by{};   ///< An attribute, `age`, `level` or `order`; empty for natural colours.
    bool full_detail = false;  ///< See Renderer::set_full_detail.
    /// Asked in every frame, if it is given.
    std::function<bool()> should_close{};
    std::optional<Lighting> lighting{};  ///< In place of the scene's.
    std::optional<Quality> quality{};    ///< Without it, the window finds one that is quick enough.
    std::optional<double> scale{};  ///< Of the panels, from 0.5 to 4. Without it, that goes by the screen.
    /// The memory for the snapshots from which the timeline goes back.
    std::size_t history_bytes = std::size_t{512} << 20U;
    bool starts_by_choosing = false;  ///< With the list of scenes open.
    /// Given, once the window has closed, a scene that has the world which it showed at the tick returned.
    std::function<void(const Scene&)> on_close{};
    std::optional<Camera> camera{};  ///< In place of the scene's.
};

/// Opens the workbench on the scene, and returns the tick that is shown when the user closes it. A tick that
/// is then under way ends on its own thread. Throws std::runtime_error if no window can be opened. If a rule
/// fails, the window shows why; unless the user mends that, the GrowthError is thrown once it is closed.
Tick view(const Scene& scene, const WindowSettings& settings = {});

}  // namespace meristem

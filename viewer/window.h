#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/render.h>

#include <functional>

namespace meristem {

struct WindowSettings {
    ImageSize size{};
    bool paused = false;
    std::string colour_by{};   ///< An attribute, `age`, `level` or `order`; empty for natural colours.
    bool full_detail = false;  ///< See Renderer::set_full_detail.
    /// Asked in every frame, if it is given.
    std::function<bool()> should_close{};
};

/// Plays the scene in a window until the user closes it, and returns the tick then shown.
/// Throws std::runtime_error if no window can be opened. If a rule fails, the window shows why, and the
/// GrowthError is thrown once it is closed.
Tick view(const Scene& scene, const WindowSettings& settings = {});

}  // namespace meristem

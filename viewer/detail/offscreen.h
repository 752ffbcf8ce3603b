#pragma once

#include <meristem/viewer/detail/framebuffer_renderer.h>

namespace meristem::detail {

/// Draws without a display, in an EGL context.
class Offscreen {
public:
    /// Throws std::runtime_error, with a remedy, if there is no OpenGL.
    Offscreen(int width, int height);
    Offscreen(const Offscreen&) = delete;
    Offscreen& operator=(const Offscreen&) = delete;
    ~Offscreen();

    [[nodiscard]] FramebufferRenderer& renderer() { return renderer_; }
    /// Without a camera, it frames all of the picture.
    PlantsDrawn prepare(WorldSceneGraph& picture, const std::optional<Camera>& camera = std::nullopt,
                        const FrameSettings& settings = {});

private:
    class Context;

    std::unique_ptr<Context> context_;
    FramebufferRenderer renderer_;
};

}  // namespace meristem::detail

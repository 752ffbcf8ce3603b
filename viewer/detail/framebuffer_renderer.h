#pragma once

#include <meristem/viewer/detail/frame_composer.h>
#include <meristem/viewer/detail/world_scene_graph.h>

#include <osg/Image>

namespace osgViewer {
class Viewer;
}

namespace meristem::detail {

/// Draws pictures into buffers of its own, in whichever OpenGL context is current, and keeps the last.
class FramebufferRenderer {
public:
    /// Throws std::runtime_error if the context cannot do what that takes.
    explicit FramebufferRenderer(const ImageSize& size);
    FramebufferRenderer(const FramebufferRenderer&) = delete;
    FramebufferRenderer& operator=(const FramebufferRenderer&) = delete;
    ~FramebufferRenderer();

    [[nodiscard]] const ImageSize& size() const { return size_; }
    void resize(const ImageSize& size);
    void set_caption(const std::string& caption) { composer_.set_caption(caption); }

    PlantsDrawn prepare(WorldSceneGraph& picture, const Viewpoint& viewpoint, const FrameSettings& settings);
    /// Draws what was prepared, and returns once the frame is complete.
    void draw();
    /// Copies the last frame to the window, with its bottom left corner at these pixels.
    void copy_to_window(int left, int bottom) const;
    [[nodiscard]] osg::ref_ptr<osg::Image> read_pixels() const;

private:
    class Buffer;

    ImageSize size_;
    bool is_smooth_ = true;
    // Mesa's software driver has multisampling for such buffers, but not for windows or EGL surfaces.
    std::unique_ptr<Buffer> samples_;
    std::unique_ptr<Buffer> frame_;
    FrameComposer composer_;
    osg::ref_ptr<osgViewer::Viewer> viewer_;
};

/// Of the current context.
[[nodiscard]] bool is_software_opengl();

}  // namespace meristem::detail

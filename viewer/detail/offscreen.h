#pragma once

#include <meristem/viewer/detail/picture.h>
#include <meristem/viewer/detail/stage.h>

#include <osg/Image>

#include <memory>

namespace osgViewer {
class Viewer;
}

namespace meristem::detail {

/// Draws without a display, in an EGL context.
class Offscreen {
public:
    /// Throws std::runtime_error, with a remedy, if there is no OpenGL.
    Offscreen(int width, int height);
    Offscreen(const Offscreen&) = delete;
    Offscreen& operator=(const Offscreen&) = delete;
    ~Offscreen();

    /// Without a camera, it frames all of the picture.
    PlantsDrawn prepare(Picture& picture, const std::optional<Camera>& camera = std::nullopt,
                        bool full_detail = false);
    /// Draws what was prepared, and returns once the frame is complete.
    void draw();
    [[nodiscard]] osg::ref_ptr<osg::Image> read_pixels() const;

private:
    class Context;

    int width_;
    int height_;
    std::unique_ptr<Context> context_;
    Stage stage_;
    osg::ref_ptr<osgViewer::Viewer> viewer_;
};

}  // namespace meristem::detail

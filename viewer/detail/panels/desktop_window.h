#pragma once

#include <meristem/viewer/render.h>

#include <osgViewer/GraphicsWindow>

namespace meristem::detail {

/// A window on the display, whose OpenGL context is current for as long as it lasts.
class DesktopWindow {
public:
    /// Throws std::runtime_error.
    explicit DesktopWindow(const ImageSize& size);
    DesktopWindow(const DesktopWindow&) = delete;
    DesktopWindow& operator=(const DesktopWindow&) = delete;
    ~DesktopWindow();

    /// What panels on this screen should be scaled by.
    [[nodiscard]] float usual_scale() const;
    [[nodiscard]] ImageSize size() const;
    [[nodiscard]] osgGA::EventQueue::Events take_events();
    void set_title(const std::string& title);
    void swap() { window_->swapBuffers(); }

private:
    osg::ref_ptr<osgViewer::GraphicsWindow> window_;
    std::string title_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/viewer/render.h>

#include <osgGA/GUIEventAdapter>

namespace meristem::detail {

/// Dear ImGui in an OpenSceneGraph window whose context is current.
class Gui {
public:
    Gui();
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui();

    /// True if a frame has to see this before the next event, or a quick click or key would be lost.
    static bool take(const osgGA::GUIEventAdapter& event);
    void begin_frame(const ImageSize& window, double seconds, float scale);
    static void end_frame();
    /// The last frame that was ended. It leaves OpenGL's state as it found it.
    static void draw();

private:
    void set_scale(float scale);

    float scale_ = 0;
    unsigned font_texture_ = 0;
};

/// The key as printed, whatever is held with it; letters in lower case.
[[nodiscard]] int plain_key(const osgGA::GUIEventAdapter& event);

}  // namespace meristem::detail

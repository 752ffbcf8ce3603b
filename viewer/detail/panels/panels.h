#pragma once

#include <meristem/viewer/detail/panels/dialogs.h>
#include <meristem/viewer/detail/panels/keyboard.h>
#include <meristem/viewer/detail/panels/tabs.h>
#include <meristem/viewer/detail/workbench/tools.h>

#include <set>

namespace meristem::detail {

/// The part of the window that is left for the picture, in pixels from the top left.
struct ViewArea {
    int top = 0;
    ImageSize size;
};

/// The bars, the side panel and the dialogs, and what keys and the pointer do.
class Panels {
public:
    Panels(Workbench& bench, const Preferences& given)
        : preferences(given), dialogs(bench), bench_(bench), tools_(bench) {}

    /// Within a frame of the Gui.
    void show();
    /// Between frames, for a key that has gone down.
    void press(const KeyStroke& stroke);
    void release(const KeyStroke& stroke);
    /// Once a frame: walks on as the keys say.
    void stride(double seconds);

    /// It asks first, once, if what the user did is not saved.
    void quit();

    [[nodiscard]] const ViewArea& area() const { return area_; }
    void note_new_picture() { has_new_picture_ = true; }
    /// Whether the marks in the picture have changed since the last call.
    [[nodiscard]] bool take_new_marks() { return std::exchange(has_new_marks_, false); }

    Preferences preferences;
    Dialogs dialogs;

private:
    void show_tool_bar();
    void show_time_bar();
    void show_timeline(float width);
    void show_side_panel(float width);
    void show_warnings();
    void show_notice();
    void follow_pointer();
    void press_with_control(int key, bool shift);
    void press_sign(const KeyStroke& stroke);
    void go_to_limb(int key);
    void start_walking();

    Workbench& bench_;
    Tools tools_;
    TuneTab tune_;
    ViewArea area_;
    bool is_hidden_ = false;
    float tool_bar_height_ = 0;
    float time_bar_height_ = 0;
    std::optional<Tick> scrubbed_;
    bool shows_limb_next_ = false;
    bool has_new_picture_ = false;
    bool has_new_marks_ = false;
    bool is_clicking_ = false;
    std::set<int> held_keys_;    ///< Of those that walk.
    std::set<int> tapped_keys_;  ///< Since the last stride.
    bool is_running_ = false;
};

}  // namespace meristem::detail

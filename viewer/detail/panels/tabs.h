#pragma once

#include <meristem/viewer/detail/workbench/workbench.h>

// The contents of the side panel.
namespace meristem::detail {

/// How the window draws, apart from the scene's lighting.
struct Preferences {
    float scale = 1;
    std::optional<Quality> quality;  ///< Nothing leaves it to the window.
    Quality quality_in_use = Quality::high;
    bool full_detail = false;
    bool with_leaves = true;
    bool lets_day_pass = false;
};

void limb_tab(Workbench& bench);
void rules_tab(Workbench& bench);
void plots_tab(const Workbench& bench);
void look_tab(Workbench& bench, Preferences& preferences);

class TuneTab {
public:
    void show(Workbench& bench);

private:
    void show_dial(Workbench& bench, const ParameterSlider& dial);
    void show_slider(Workbench& bench, const ParameterSlider& dial);

    /// The slider in hand, whose value runs ahead of the laboratory's.
    struct Held {
        std::string name;
        double value = 0.0;
        std::string sent{};
        bool continues = false;
    };
    std::optional<Held> held_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/viewer/detail/workbench/dials.h>
#include <meristem/viewer/detail/workbench/file_watch.h>
#include <meristem/viewer/detail/workbench/orbit.h>
#include <meristem/viewer/detail/workbench/plots.h>
#include <meristem/viewer/window.h>

namespace meristem::detail {

/// All that the window shows, and the pace at which it follows the laboratory. It does not draw.
class Workbench {
public:
    static constexpr double slowest_pace = 0.1;
    static constexpr double fastest_pace = 2000;

    /// Throws InvalidInput if the scene cannot be planted.
    Workbench(const Scene& scene, const WindowSettings& settings);

    /// Moves on by this much real time. True if the picture changed.
    bool advance(double seconds);

    [[nodiscard]] WorldSceneGraph& picture() { return picture_; }
    [[nodiscard]] const LabStatus& status() const { return status_; }
    [[nodiscard]] const Plots& plots() const { return plots_; }
    [[nodiscard]] const std::vector<ParameterSlider>& dials() const { return dials_; }
    /// Whether the laboratory has yet to answer anything.
    [[nodiscard]] bool is_busy() const {
        return status_.goal || status_.commands_done < lab_.commands_posted();
    }
    [[nodiscard]] const std::vector<Warning>& warnings() const { return status_.warnings; }
    /// An action that still waits for a long tick to end counts too.
    [[nodiscard]] bool has_unsaved_work() const {
        return status_.has_unsaved_events || status_.commands_done < last_action_;
    }
    [[nodiscard]] const std::string& title() const;
    /// "tick 3 of 100  |  5 limbs  |  paused"
    [[nodiscard]] std::string summary() const;
    /// The scene that gives the world which is shown.
    [[nodiscard]] Scene replay() const;

    /// @name Time
    /// @{
    [[nodiscard]] Tick present() const { return status_.goal.value_or(status_.tick); }
    /// That this scene has been shown at.
    [[nodiscard]] Tick furthest_tick() const { return furthest_tick_; }
    [[nodiscard]] bool is_playing() const { return is_playing_; }
    /// Playing pauses by itself at the scene's last tick, and goes beyond it if started again there.
    void toggle();
    void step();
    void seek(Tick tick);
    void step_back();
    void restart(bool with_new_seed);
    [[nodiscard]] double pace() const { return ticks_a_second_; }
    void set_pace(double ticks_a_second);
    /// @}

    void act(const EventAction& action, bool continues = false);
    void undo();
    void redo();
    void regrow();
    void open(const std::string& name);
    void save(const std::filesystem::path& path);
    /// Waits for any file that is still to be written.
    void finish_saving();

    [[nodiscard]] const std::optional<LimbId>& selection() const { return selection_; }
    void select(std::optional<LimbId> limb);
    /// Empty for natural colours.
    void colour_by(const std::string& name);
    /// Goes so many places through natural colours and all that the picture can be coloured by.
    void cycle_colouring(int places);

    void notify(Notice news);

    std::optional<Notice> notice;
    bool shows_warnings = true;  ///< A new one sets it.
    Orbit orbit;
    Lighting lighting;

private:
    void take_in(LabReport report);
    void follow_scene(const LabStatus& before);
    void follow_warnings(const LabStatus& before);

    LabThread lab_;
    LabStatus status_;
    WorldSceneGraph picture_;
    Plots plots_;
    std::vector<ParameterSlider> dials_;
    FileWatch files_;
    std::string colour_by_;
    std::optional<LimbId> selection_;
    bool is_playing_;
    bool plays_on_ = false;  ///< Beyond the last tick.
    Tick furthest_tick_ = 0;
    std::size_t last_save_ = 0;  ///< Its number among the commands.
    std::size_t last_action_ = 0;
    double ticks_a_second_ = 1;
    double progress_ = 1.0;
    double since_watching_ = HUGE_VAL;
    double notice_age_ = 0.0;
};

}  // namespace meristem::detail

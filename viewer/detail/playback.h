#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/detail/picture.h>
#include <meristem/viewer/detail/simulation_thread.h>

#include <exception>
#include <memory>
#include <string>

namespace meristem::detail {

/// Plays a scene into a picture at a steady pace, blending from each tick to the next.
class Playback {
public:
    /// Throws InvalidInput if the scene cannot be planted.
    Playback(Scene scene, bool playing, std::string colour_by = {});

    /// Moves on by this much real time. True if the picture changed.
    bool advance(double seconds);

    /// Playing pauses by itself at the scene's last tick, and goes beyond it if started again there.
    void toggle();
    void step();
    void restart();
    void scale_speed(double factor);
    /// Goes so many places through natural colours and all that the picture can be coloured by.
    void cycle_colouring(int places);
    void colour_naturally();

    [[nodiscard]] Picture& picture() { return picture_; }
    [[nodiscard]] Tick tick() const { return tick_; }
    /// What a tick threw, if one did.
    [[nodiscard]] const std::exception_ptr& failure() const { return failure_; }
    [[nodiscard]] std::string status() const;

private:
    void start_at(Tick first);
    bool show_next_tick();

    Scene scene_;
    std::unique_ptr<SimulationThread> simulation_;
    Picture picture_;
    std::string colour_by_;
    std::vector<std::string> colourings_;
    bool starts_afresh_ = true;  ///< The next update is a whole picture.
    bool playing_;
    double ticks_per_second_;
    Tick tick_ = -1;   ///< The latest that the picture holds.
    Tick target_ = 0;  ///< Where to stop.
    double progress_ = 1.0;
    double time_ = 0.0;
    std::size_t limb_count_ = 0;
    std::exception_ptr failure_;
    std::string failure_text_;
};

}  // namespace meristem::detail

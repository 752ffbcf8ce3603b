#include <meristem/framework/detail/tick/clock.h>
#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/playback.h>

#include <fmt/core.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr double usual_run_seconds = 10;
constexpr double slowest_pace = 0.1;
constexpr double fastest_pace = 2000;
// Each update that waits is a copy of its changes, so a large world runs only a little ahead.
constexpr std::size_t most_limbs_queued = 200'000;
constexpr Tick most_ticks_queued = 64;

}  // namespace

Playback::Playback(Scene scene, bool playing, std::string colour_by)
    : scene_(std::move(scene)),
      colour_by_(std::move(colour_by)),
      playing_(playing),
      ticks_per_second_(std::clamp(
          static_cast<double>(scene_.last_tick() - scene_.first_tick()) / usual_run_seconds, 1.5, 200.0)) {
    restart();
}

void Playback::restart() {
    // A run that has reached its end starts playing again; one that the user paused stays paused.
    playing_ = playing_ || (tick_ > 0 && tick_ == scene_.last_tick());
    start_at(scene_.first_tick());
    tick_ = -1;
    target_ = playing_ ? scene_.last_tick() : scene_.first_tick();
}

void Playback::start_at(Tick first) {
    simulation_.reset();
    World world = scene_.create_world();
    prepare_colouring(world, colour_by_);
    colourings_ = colourable_names(world);
    colourings_.emplace_back();
    simulation_ = std::make_unique<SimulationThread>(std::move(world), first, colour_by_);
    starts_afresh_ = true;
    progress_ = 1;
    failure_ = nullptr;
}

// The world has run ahead of the picture. Runs are exact, so growing it again gives the tick that is shown.
void Playback::cycle_colouring(int places) {
    const std::ptrdiff_t count = std::ssize(colourings_);
    const std::ptrdiff_t place = std::ranges::find(colourings_, colour_by_) - colourings_.begin();
    colour_by_ = colourings_[static_cast<std::size_t>(((place + places) % count + count) % count)];
    start_at(std::max(tick_, scene_.first_tick()));
}

void Playback::colour_naturally() {
    if (!std::exchange(colour_by_, "").empty()) start_at(std::max(tick_, scene_.first_tick()));
}

void Playback::toggle() {
    playing_ = !playing_;
    target_ = std::max(tick_, scene_.first_tick());
    if (playing_) target_ = tick_ < scene_.last_tick() ? scene_.last_tick() : never;
}

void Playback::step() {
    target_ = (playing_ ? std::max(tick_, scene_.first_tick()) : target_) + 1;
    playing_ = false;
}

void Playback::scale_speed(double factor) {
    ticks_per_second_ = std::clamp(ticks_per_second_ * factor, slowest_pace, fastest_pace);
}

bool Playback::show_next_tick() {
    try {
        const std::optional<PictureUpdate> update = simulation_->take();
        if (!update) return false;
        if (std::exchange(starts_afresh_, false)) picture_ = Picture(colour_by_);
        picture_.apply(*update);
        tick_ = update->tick;
        time_ = update->time;
        limb_count_ = update->limb_count;
        return true;
    } catch (const std::exception& error) {
        failure_ = std::current_exception();
        failure_text_ = error.what();
        return false;
    }
}

bool Playback::advance(double seconds) {
    bool changed = progress_ < 1;
    progress_ += seconds * ticks_per_second_;
    if (starts_afresh_ && !failure_) changed = show_next_tick();
    while (progress_ >= 1 && !starts_afresh_ && tick_ < target_ && !failure_ && show_next_tick()) {
        progress_ -= 1;
        changed = true;
    }
    progress_ = std::min(progress_, 1.0);
    picture_.set_progress(static_cast<float>(progress_));
    if (tick_ >= target_ || failure_) playing_ = false;

    const auto affordable = static_cast<Tick>(most_limbs_queued / (limb_count_ + 1));
    simulation_->allow(std::min(target_, std::max(tick_, scene_.first_tick() - 1) +
                                             std::clamp<Tick>(affordable, 1, most_ticks_queued)));
    return changed;
}

std::string Playback::status() const {
    if (tick_ < 0) return "planting";
    std::string text = fmt::format("tick {} of {}", tick_, scene_.last_tick());
    if (scene_.settings().dt != 1) text += fmt::format("  |  time {:g}", time_);
    text += fmt::format("  |  {} limb{}  |  ", limb_count_, limb_count_ == 1 ? "" : "s");
    if (!picture_.colour_by().empty()) text += "coloured by " + picture_.colour_by() + "  |  ";
    if (failure_) return text + "stopped: " + failure_text_;
    if (playing_) return text + fmt::format("playing, {:.4g} ticks a second", ticks_per_second_);
    return text + (tick_ == scene_.last_tick() ? "finished" : "paused");
}

}  // namespace meristem::detail

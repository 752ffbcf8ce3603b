#include <meristem/viewer/detail/simulation_thread.h>

namespace meristem::detail {

SimulationThread::SimulationThread(World world, Tick first, std::string colour_by)
    : world_(std::move(world)),
      first_(first),
      colour_by_(std::move(colour_by)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

void SimulationThread::allow(Tick last) {
    const std::scoped_lock lock(mutex_);
    allowed_ = last;
    allowance_changed_.notify_one();
}

std::optional<PictureUpdate> SimulationThread::take() {
    const std::scoped_lock lock(mutex_);
    if (updates_.empty()) {
        if (failure_) std::rethrow_exception(failure_);
        return std::nullopt;
    }
    PictureUpdate update = std::move(updates_.front());
    updates_.pop_front();
    return update;
}

void SimulationThread::run(const std::stop_token& stop) {
    try {
        while (world_.ticks() < first_ && !stop.stop_requested()) world_.tick();
        while (!stop.stop_requested()) {
            PictureUpdate update = world_.ticks() == first_
                                       ? describe_plants(world_, world_.plants(), colour_by_)
                                       : describe_changes(world_, colour_by_);
            std::unique_lock lock(mutex_);
            updates_.push_back(std::move(update));
            allowance_changed_.wait(lock, stop, [this] { return world_.ticks() < allowed_; });
            if (stop.stop_requested()) return;
            lock.unlock();
            world_.tick();
        }
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        failure_ = std::current_exception();
    }
}

}  // namespace meristem::detail

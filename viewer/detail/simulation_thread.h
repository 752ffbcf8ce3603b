#pragma once

#include <meristem/framework/world.h>
#include <meristem/viewer/detail/picture_update.h>

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>

namespace meristem::detail {

/// Ticks a world on its own thread, and queues a picture of it at tick `first` and an update for each later
/// tick.
class SimulationThread {
public:
    SimulationThread(World world, Tick first, std::string colour_by);

    /// Lets the world run as far as this tick.
    void allow(Tick last);
    /// The oldest update not yet taken, if it is ready. After the last good one, throws what the tick threw.
    [[nodiscard]] std::optional<PictureUpdate> take();

private:
    void run(const std::stop_token& stop);

    World world_;
    Tick first_;
    std::string colour_by_;
    std::mutex mutex_;
    std::condition_variable_any allowance_changed_;
    Tick allowed_ = 0;
    std::deque<PictureUpdate> updates_;
    std::exception_ptr failure_;
    std::jthread thread_;  ///< Last, so that it stops before the rest is destroyed.
};

}  // namespace meristem::detail

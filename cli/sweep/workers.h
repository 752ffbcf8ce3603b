#pragma once

#include "../graphics.h"
#include "results.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace meristem::cli {

/// This process's threads, each of which takes one run at a time.
class Workers {
public:
    Workers(const Arguments& arguments, const Registry& registry, const SweepPlan& plan, int threads);
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;
    /// Gives up the runs under way.
    ~Workers();

    [[nodiscard]] std::size_t count() const { return threads_.size(); }
    void start(RunId run);
    /// Waits a moment for runs to finish, and draws them. Throws if a mesh or a picture could not be made.
    [[nodiscard]] std::vector<Row> collect();

private:
    struct Finished {
        Row row;
        std::optional<Scene> scene{};
        std::optional<World> world{};  ///< Only if it is yet to be drawn.
    };

    void work();
    void stop();
    /// Nothing if it was given up.
    [[nodiscard]] std::optional<Finished> grow(RunId run) const;

    const Arguments& arguments_;
    const Registry& registry_;
    const SweepPlan& plan_;
    int threads_in_run_;
    Graphics::Portraits portraits_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<RunId> waiting_;
    std::vector<Finished> finished_;
    std::exception_ptr failure_;
    std::atomic<bool> is_stopping_ = false;
    std::vector<std::jthread> threads_;
};

}  // namespace meristem::cli

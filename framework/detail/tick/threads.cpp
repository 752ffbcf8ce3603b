#include <meristem/framework/detail/tick/threads.h>
#include <meristem/framework/detail/tick/workspace.h>

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <exception>
#include <mutex>

namespace meristem::detail {

struct Threads::Pool {
    using Workspaces = tbb::enumerable_thread_specific<Workspace>;

    explicit Pool(int threads) : count(threads), arena(threads) {}

    void run(std::size_t jobs, Workspaces& workspaces,
             const std::function<void(std::size_t, Workspace&)>& job) {
        if (count == 1 || jobs <= 1) {
            Workspace& own = workspaces.local();
            for (std::size_t i = 0; i < jobs; ++i) job(i, own);
            return;
        }
        std::mutex mutex;
        std::size_t first_failed = jobs;
        std::exception_ptr failure;
        const auto run_range = [&](const tbb::blocked_range<std::size_t>& range) {
            Workspace& own = workspaces.local();
            std::size_t i = range.begin();
            try {
                for (; i < range.end(); ++i) job(i, own);
            } catch (...) {
                const std::scoped_lock lock(mutex);
                if (i < first_failed) {
                    first_failed = i;
                    failure = std::current_exception();
                }
            }
        };
        // Isolated, or a thread that waits here could take up another plant with the workspace that it is
        // using.
        arena.execute([&] {
            tbb::this_task_arena::isolate(
                [&] { tbb::parallel_for(tbb::blocked_range<std::size_t>(0, jobs), run_range); });
        });
        if (failure) std::rethrow_exception(failure);
    }

    int count;
    tbb::task_arena arena;
    Workspaces for_jobs;
    Workspaces for_pieces;
};

Threads::Threads(int count) {
    const int cores = count == 1 ? 1 : tbb::info::default_concurrency();
    pool_ = std::make_unique<Pool>(count == 0 ? cores : std::min(count, cores));
}

Threads::~Threads() = default;

Workspace& Threads::workspace() {
    return pool_->for_jobs.local();
}

int Threads::count() const {
    return pool_->count;
}

void Threads::run(std::size_t count, const std::function<void(std::size_t, Workspace&)>& job) {
    if (count > 0) pool_->run(count, pool_->for_jobs, job);
}

void Threads::share(std::size_t items, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t, Workspace&)>& piece) {
    pool_->run((items + grain - 1) / grain, pool_->for_pieces, [&](std::size_t i, Workspace& own) {
        piece(i * grain, std::min(items, (i + 1) * grain), own);
    });
}

}  // namespace meristem::detail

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
    explicit Pool(int threads) : count(threads), arena(threads) {}

    int count;
    tbb::task_arena arena;
    tbb::enumerable_thread_specific<Workspace> workspaces;
};

Threads::Threads(int count) {
    const int cores = count == 1 ? 1 : tbb::info::default_concurrency();
    pool_ = std::make_unique<Pool>(count == 0 ? cores : std::min(count, cores));
}

Threads::~Threads() = default;

Workspace& Threads::workspace() {
    return pool_->workspaces.local();
}

void Threads::run(std::size_t count, const std::function<void(std::size_t, Workspace&)>& job) {
    if (count == 0) return;
    if (pool_->count == 1 || count == 1) {
        Workspace& own = workspace();
        for (std::size_t i = 0; i < count; ++i) job(i, own);
        return;
    }
    std::mutex mutex;
    std::size_t first_failed = count;
    std::exception_ptr failure;
    const auto run_range = [&](const tbb::blocked_range<std::size_t>& range) {
        Workspace& own = workspace();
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
    pool_->arena.execute([&] { tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count), run_range); });
    if (failure) std::rethrow_exception(failure);
}

}  // namespace meristem::detail

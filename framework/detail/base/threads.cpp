#include <meristem/framework/detail/base/arena.h>
#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/engine/workspace.h>

#include <tbb/enumerable_thread_specific.h>

#include <atomic>
#include <exception>
#include <mutex>

namespace meristem::detail {
namespace {

using Workspaces = tbb::enumerable_thread_specific<Workspace>;
using Job = std::function<void(std::size_t, Workspace&)>;

// The atomics repeat the arena's own synchronisation, where the thread sanitizer can see it.
class SharedJobs {
public:
    SharedJobs(std::size_t count, Workspaces& workspaces, const Job& job)
        : workspaces_(workspaces), job_(job), first_failed_(count) {}

    void run(Arena& arena) {
        const std::size_t count = first_failed_;
        started_.store(true, std::memory_order_release);
        arena.run(
            count,
            [](void* self, std::size_t begin, std::size_t end) {
                static_cast<SharedJobs*>(self)->run(begin, end);
            },
            this);
        std::ignore = finished_.load(std::memory_order_acquire);
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    void run(std::size_t begin, std::size_t end) {
        std::ignore = started_.load(std::memory_order_acquire);
        std::size_t i = begin;
        try {
            for (Workspace& own = workspaces_.local(); i < end; ++i) job_(i, own);
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            if (i < first_failed_) {
                first_failed_ = i;
                failure_ = std::current_exception();
            }
        }
        finished_.fetch_add(1, std::memory_order_release);
    }

    Workspaces& workspaces_;
    const Job& job_;
    std::atomic<bool> started_ = false;
    std::atomic<std::size_t> finished_ = 0;
    std::mutex mutex_;
    std::size_t first_failed_;
    std::exception_ptr failure_;
};

void run_jobs(Arena& arena, std::size_t count, Workspaces& workspaces, const Job& job) {
    if (count == 0) return;
    if (arena.threads() > 1 && count > 1) return SharedJobs(count, workspaces, job).run(arena);
    Workspace& own = workspaces.local();
    for (std::size_t i = 0; i < count; ++i) job(i, own);
}

}  // namespace

struct Threads::Pool {
    explicit Pool(int threads) : arena(threads) {}

    Arena arena;
    tbb::enumerable_thread_specific<Workspace> for_jobs;
    tbb::enumerable_thread_specific<Workspace> for_pieces;
};

Threads::Threads(int count) : pool_(std::make_unique<Pool>(count)) {}

Threads::~Threads() = default;

Workspace& Threads::workspace() {
    return pool_->for_jobs.local();
}

int Threads::count() const {
    return pool_->arena.threads();
}

void Threads::run(std::size_t count, const std::function<void(std::size_t, Workspace&)>& job) {
    run_jobs(pool_->arena, count, pool_->for_jobs, job);
}

void Threads::share(std::size_t items, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t, Workspace&)>& piece) {
    run_jobs(pool_->arena, (items + grain - 1) / grain, pool_->for_pieces,
             [&](std::size_t i, Workspace& own) { piece(i * grain, std::min(items, (i + 1) * grain), own); });
}

}  // namespace meristem::detail

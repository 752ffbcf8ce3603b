#include <meristem/framework/detail/base/arena.h>
#include <meristem/framework/detail/base/threads.h>

#include <tbb/enumerable_thread_specific.h>

#include <atomic>
#include <exception>
#include <mutex>

namespace meristem::detail {
namespace {

using Job = std::function<void(std::size_t)>;

// The atomics repeat the arena's own synchronisation, where the thread sanitizer can see it.
class SharedJobs {
public:
    SharedJobs(std::size_t count, const Job& job) : job_(job), first_failed_(count) {}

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
            for (; i < end; ++i) job_(i);
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            if (i < first_failed_) {
                first_failed_ = i;
                failure_ = std::current_exception();
            }
        }
        finished_.fetch_add(1, std::memory_order_release);
    }

    const Job& job_;
    std::atomic<bool> started_ = false;
    std::atomic<std::size_t> finished_ = 0;
    std::mutex mutex_;
    std::size_t first_failed_;
    std::exception_ptr failure_;
};

}  // namespace

struct Threads::Pool {
    explicit Pool(int threads) : arena(threads) {}

    Arena arena;
    tbb::enumerable_thread_specific<std::shared_ptr<void>> scratch;
};

Threads::Threads(int count) : pool_(std::make_unique<Pool>(count)) {}

Threads::~Threads() = default;

std::shared_ptr<void>& Threads::scratch() {
    return pool_->scratch.local();
}

int Threads::count() const {
    return pool_->arena.threads();
}

void Threads::run(std::size_t count, const Job& job) {
    if (pool_->arena.threads() > 1 && count > 1) return SharedJobs(count, job).run(pool_->arena);
    for (std::size_t i = 0; i < count; ++i) job(i);
}

void Threads::share(std::size_t items, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t)>& piece) {
    run((items + grain - 1) / grain,
        [&](std::size_t i) { piece(i * grain, std::min(items, (i + 1) * grain)); });
}

}  // namespace meristem::detail

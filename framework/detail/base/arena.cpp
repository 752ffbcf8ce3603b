#include <meristem/framework/detail/base/arena.h>

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace meristem::detail {

struct Arena::Tasks {
    explicit Tasks(int threads) : arena(threads) {}

    tbb::task_arena arena;
};

Arena::Arena(int threads) {
    const int cores = threads == 1 ? 1 : tbb::info::default_concurrency();
    threads_ = threads == 0 ? cores : std::min(threads, cores);
    tasks_ = std::make_unique<Tasks>(threads_);
}

Arena::~Arena() = default;

void Arena::run(std::size_t count, Work work, void* context) {
    using Range = tbb::blocked_range<std::size_t>;
    const auto run_range = [=](const Range& range) { work(context, range.begin(), range.end()); };
    tasks_->arena.execute(
        [&] { tbb::this_task_arena::isolate([&] { tbb::parallel_for(Range(0, count), run_range); }); });
}

}  // namespace meristem::detail

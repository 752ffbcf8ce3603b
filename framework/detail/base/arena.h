#pragma once

#include <cstddef>
#include <memory>

namespace meristem::detail {

/// oneTBB's threads. Debian's oneTBB is not instrumented, so the thread sanitizer would take its tasks for
/// races; they are confined to this class, which is built without it.
class Arena {
public:
    /// Work for stretches of numbers, on any thread.
    using Work = void (*)(void* context, std::size_t begin, std::size_t end);

    /// At most one for each core, which is also what 0 asks for.
    explicit Arena(int threads);
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;
    ~Arena();

    [[nodiscard]] int threads() const { return threads_; }
    /// For all numbers below `count`. While it waits, the calling thread takes up no other work.
    void run(std::size_t count, Work work, void* context);

private:
    struct Tasks;

    int threads_;
    std::unique_ptr<Tasks> tasks_;
};

}  // namespace meristem::detail

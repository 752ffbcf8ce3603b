#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace meristem::detail {

struct Workspace;

/// A world's threads, each with its workspace.
class Threads {
public:
    /// 0 uses every core.
    explicit Threads(int count);
    Threads(const Threads&) = delete;
    Threads& operator=(const Threads&) = delete;
    ~Threads();

    /// The calling thread's.
    [[nodiscard]] Workspace& workspace();
    /// Runs jobs 0 to `count` - 1. If any throw, rethrows the first by number, as one thread would.
    void run(std::size_t count, const std::function<void(std::size_t, Workspace&)>& job);

    /// The same for work within one job: calls `piece(begin, end, workspace)` for stretches of `grain` items.
    /// Those workspaces are others than the jobs', and a piece must not share its work in turn.
    void share(std::size_t items, std::size_t grain,
               const std::function<void(std::size_t, std::size_t, Workspace&)>& piece);

    [[nodiscard]] int count() const;

private:
    struct Pool;
    std::unique_ptr<Pool> pool_;
};

}  // namespace meristem::detail

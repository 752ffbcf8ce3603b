#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace meristem::detail {

/// A world's threads.
class Threads {
public:
    /// 0 uses every core.
    explicit Threads(int count);
    Threads(const Threads&) = delete;
    Threads& operator=(const Threads&) = delete;
    ~Threads();

    /// A place for the calling thread's scratch memory, empty at first.
    [[nodiscard]] std::shared_ptr<void>& scratch();
    /// Runs jobs 0 to `count` - 1. If any throw, rethrows the first by number, as one thread would.
    void run(std::size_t count, const std::function<void(std::size_t)>& job);

    /// The same for work within one job: calls `piece(begin, end)` for stretches of `grain` items.
    /// A piece must neither use `scratch`, which a waiting job may hold, nor share its work in turn.
    void share(std::size_t items, std::size_t grain,
               const std::function<void(std::size_t, std::size_t)>& piece);

    /// Runs jobs that do not touch one another, on several threads if they each have so many limbs to do. The
    /// same holds for them as for a piece.
    template <class... Jobs>
    void run_side_by_side(std::size_t limbs, Jobs... jobs) {
        constexpr std::size_t fewest = 4096;
        if (limbs < fewest || count() == 1) return (jobs(), ...);
        run(sizeof...(jobs), [&](std::size_t wanted) {
            std::size_t number = 0;
            ((number++ == wanted ? jobs() : void()), ...);
        });
    }

    [[nodiscard]] int count() const;

private:
    struct Pool;
    std::unique_ptr<Pool> pool_;
};

}  // namespace meristem::detail

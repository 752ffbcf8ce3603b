#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

namespace meristem::benchmarks {

template <class Work>
[[nodiscard]] double seconds_for(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

[[nodiscard]] inline double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// Prints pairs of times, and whether their ratios meet their targets.
class Table {
public:
    Table() { fmt::print("| Measure | First | Second | Ratio |\n|---|---|---|---|\n"); }

    void at_least(const std::string& what, double first, double second, double target) {
        row(what, first, second, "least", target, first / second >= target);
    }
    void at_most(const std::string& what, double first, double second, double target) {
        row(what, first, second, "most", target, first / second <= target);
    }
    void bytes_at_most(const std::string& what, double bytes, double target) {
        fmt::print("| {} | | | {:.3g} (at most {}{}) |\n", what, bytes, target,
                   bytes <= target ? "" : ": MISSED");
        all_met_ = all_met_ && bytes <= target;
    }
    void note(const std::string& text) { notes_ += "\n" + text + ".\n"; }

    /// Returns the program's exit status.
    [[nodiscard]] int finish() const {
        fmt::print("{}", notes_);
        return all_met_ ? 0 : 1;
    }

private:
    void row(const std::string& what, double first, double second, const char* bound, double target,
             bool met) {
        fmt::print("| {} | {:.4g} ms | {:.4g} ms | {:.3g} (at {} {}{}) |\n", what, 1000 * first,
                   1000 * second, first / second, bound, target, met ? "" : ": MISSED");
        std::fflush(stdout);
        all_met_ = all_met_ && met;
    }

    bool all_met_ = true;
    std::string notes_;
};

}  // namespace meristem::benchmarks

#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/profile.h>

#include <atomic>
#include <chrono>
#include <map>
#include <memory>
#include <shared_mutex>
#include <string>
#include <vector>

namespace meristem::detail {

struct PooledEntry : ProfileEntry {
    template <class Archive>
    void fields(Archive& archive) {
        archive(part, species, name, seconds, visited);
    }
};

/// Adds up where a world's time goes.
class Profiler {
public:
    /// Any thread may add to one.
    struct Cost {
        std::atomic<double> seconds = 0.0;
        std::atomic<std::uint64_t> visited = 0;
    };

    /// Adds the time of its own life to a cost, if there is one, and how far a count has risen meanwhile.
    class Timer {
    public:
        explicit Timer(Cost* cost, const std::size_t* count = nullptr) : cost_(cost), count_(count) {
            if (cost == nullptr) return;
            count_before_ = count != nullptr ? *count : 0;
            start_ = Stopwatch::now();
        }
        Timer(const Timer&) = delete;
        Timer& operator=(const Timer&) = delete;
        ~Timer() {
            if (cost_ == nullptr) return;
            cost_->seconds += std::chrono::duration<double>(Stopwatch::now() - start_).count();
            if (count_ != nullptr) cost_->visited += *count_ - count_before_;
        }

    private:
        using Stopwatch = std::chrono::steady_clock;

        Cost* cost_;
        const std::size_t* count_;
        std::size_t count_before_ = 0;
        Stopwatch::time_point start_;
    };

    [[nodiscard]] Cost& of_rule(const std::shared_ptr<const SpeciesModel>& species, RuleId rule);
    [[nodiscard]] Cost& of_system(const std::string& name) { return systems_[name]; }
    [[nodiscard]] std::vector<PooledEntry> entries() const;

    Cost ticks;
    /// On the clock, where the rules and poses are in the time of all threads.
    Cost turns;
    Cost poses;

private:
    std::map<std::shared_ptr<const SpeciesModel>, std::vector<Cost>> rules_;
    std::shared_mutex rules_mutex_;
    std::map<std::string, Cost> systems_;
};

}  // namespace meristem::detail

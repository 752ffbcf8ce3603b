#include <meristem/framework/detail/systems/insects/cohorts.h>

#include <cmath>
#include <tuple>

namespace meristem::detail {
namespace {

// Merging keeps the means, so the error in a population's growth goes with the square of their spacing.
constexpr std::size_t most_cohorts_in_stage = 24;

// The variance of ages that merging them would lose, as in Ward's clustering.
double cost_of_merging(const Cohort& a, const Cohort& b) {
    double gap = 0;
    for (const auto age : {&Cohort::age, &Cohort::stage_age, &Cohort::development})
        gap += (a.*age - b.*age) * (a.*age - b.*age);
    return a.count / (a.count + b.count) * b.count * gap;
}

// Returns how many are left, at the front.
std::size_t merge_closest(std::span<Cohort> stage) {
    while (stage.size() > 1) {
        std::size_t closest = 0;
        double least = HUGE_VAL;
        for (std::size_t i = 0; i + 1 < stage.size(); ++i) {
            if (const double cost = cost_of_merging(stage[i], stage[i + 1]); cost < least) {
                least = cost;
                closest = i;
            }
        }
        if (stage.size() <= most_cohorts_in_stage && least > 0) break;
        stage[closest].absorb(stage[closest + 1]);
        std::ranges::copy(stage.subspan(closest + 2), stage.subspan(closest + 1).begin());
        stage = stage.first(stage.size() - 1);
    }
    return stage.size();
}

}  // namespace

void Cohort::absorb(const Cohort& other) {
    if (other.count == 0) return;
    count += other.count;
    const double share = other.count / count;
    for (const auto mean :
         {&Cohort::age, &Cohort::stage_age, &Cohort::development, &Cohort::fed, &Cohort::hunger})
        this->*mean += share * (other.*mean - this->*mean);
}

Cohort pooled(std::span<const Cohort> cohorts) {
    Cohort all = cohorts.front();
    for (const Cohort& next : cohorts.subspan(1)) all.absorb(next);
    return all;
}

void tidy(std::vector<Cohort>& cohorts) {
    std::erase_if(cohorts, [](const Cohort& cohort) { return cohort.count <= 0; });
    const auto is_before = [](const Cohort& a, const Cohort& b) {
        return std::tie(a.stage, b.stage_age, b.age) < std::tie(b.stage, a.stage_age, a.age);
    };
    // They are nearly in order already.
    for (auto next = cohorts.begin(); next != cohorts.end(); ++next) {
        if (next != cohorts.begin() && is_before(*next, *(next - 1)))
            std::rotate(std::upper_bound(cohorts.begin(), next, *next, is_before), next, next + 1);
    }
    std::size_t kept = 0;
    for_each_stage(std::span(cohorts), [&](std::span<Cohort> stage) {
        for (const Cohort& cohort : stage.first(merge_closest(stage))) cohorts[kept++] = cohort;
    });
    cohorts.resize(kept);
}

}  // namespace meristem::detail

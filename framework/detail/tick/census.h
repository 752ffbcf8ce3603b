#pragma once

#include <meristem/framework/errors.h>

#include <atomic>
#include <cstddef>
#include <string>

namespace meristem::detail {

struct WorldTotals {
    std::size_t limbs = 0;
    std::size_t plants = 0;  ///< Those that have limbs.

    friend bool operator==(const WorldTotals&, const WorldTotals&) = default;
};

/// Counts a world's limbs from several threads, and holds them to the budget.
/// The budget ignores removals until the next `start_count`, so that whether it breaks cannot depend on
/// which plant goes first.
class Census {
public:
    class OverBudget final : public InvalidInput {
    public:
        OverBudget(std::size_t budget, std::size_t refused_births)
            : InvalidInput("the world would exceed its budget of " + std::to_string(budget) +
                           " limbs; if that is meant, raise max_limbs in the scene or use --max-limbs"),
              refused(refused_births) {}
        std::size_t refused;
    };

    explicit Census(std::size_t budget) : budget_(budget) {}

    [[nodiscard]] WorldTotals totals() const { return {limbs_, plants_}; }
    void start_count() { charged_ = limbs_.load(); }

    /// Throws OverBudget if that many more limbs cannot fit.
    void check_room(std::size_t births) const {
        if (births > budget_ - charged_) throw OverBudget(budget_, births);
    }

    /// Throws OverBudget instead of counting them.
    void count_births(std::size_t births, bool founds_plant) {
        std::size_t charged = charged_;
        do {
            if (births > budget_ - charged) throw OverBudget(budget_, births);
        } while (!charged_.compare_exchange_weak(charged, charged + births));
        limbs_ += births;
        if (founds_plant) ++plants_;
    }

    void count_removals(std::size_t removals, bool ends_plant) {
        limbs_ -= removals;
        if (ends_plant) --plants_;
    }

private:
    std::size_t budget_;
    std::atomic<std::size_t> charged_ = 0;
    std::atomic<std::size_t> limbs_ = 0;
    std::atomic<std::size_t> plants_ = 0;
};

}  // namespace meristem::detail

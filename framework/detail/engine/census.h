#pragma once

#include <meristem/framework/detail/schema/dependencies.h>
#include <meristem/framework/errors.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <string>

namespace meristem::detail {

/// Counts a world's limbs from several threads, and holds them to the budget.
///
/// So that the outcome cannot depend on which plant goes first, removals are ignored until the next
/// `start_count`, and a plant is refused only for its own births; the world's sum is judged afterwards.
/// Far beyond the budget all are refused, to spare the memory.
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

    /// The same for a plant's first limbs, with the place of its species' start.
    class NoRoomToPlant final : public InvalidInput {
    public:
        using InvalidInput::InvalidInput;
    };

    explicit Census(std::size_t budget) : budget_(budget) {}

    /// What one process holds of a divided world.
    struct Share {
        std::size_t limbs = 0;
        std::size_t plants = 0;
        std::size_t charged = 0;

        void operator+=(const Share& more) {
            *this = {limbs + more.limbs, plants + more.plants, charged + more.charged};
        }
        template <class Archive>
        void fields(Archive& archive) {
            archive(limbs, plants, charged);
        }
    };
    [[nodiscard]] Share own() const { return {limbs_, plants_, charged_}; }
    void set_others(const Share& others) { others_ = others; }

    [[nodiscard]] WorldTotals totals() const { return {limbs_ + others_.limbs, plants_ + others_.plants}; }
    void start_count() {
        charged_ = limbs_.load();
        at_start_ = limbs_ + others_.limbs;
    }
    [[nodiscard]] bool is_over_budget() const { return charged_ + others_.charged > budget_; }
    [[nodiscard]] OverBudget refusal(std::size_t births) const { return {budget_, births}; }

    /// Throws OverBudget if a plant that has borne `earlier` limbs in this count cannot bear so many more.
    void check_room(std::size_t earlier, std::size_t births) const {
        constexpr std::size_t least_grace = 1'000'000;
        const bool far_beyond = charged_ + others_.limbs + births >
                                std::max(budget_, budget_ + std::max(budget_ / 4, least_grace));
        if (at_start_ + earlier + births > budget_ || far_beyond) throw refusal(births);
    }

    void charge(std::size_t births) { charged_ += births; }

    void count_arrivals(std::size_t arrivals, bool founds_plant) {
        limbs_ += arrivals;
        if (founds_plant) ++plants_;
    }

    void count_removals(std::size_t removals, bool ends_plant) {
        limbs_ -= removals;
        if (ends_plant) --plants_;
    }

private:
    std::size_t budget_;
    std::size_t at_start_ = 0;
    Share others_;
    std::atomic<std::size_t> charged_ = 0;
    std::atomic<std::size_t> limbs_ = 0;
    std::atomic<std::size_t> plants_ = 0;
};

}  // namespace meristem::detail

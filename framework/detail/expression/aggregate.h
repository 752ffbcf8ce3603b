#pragma once

#include <meristem/framework/detail/expression/program.h>

#include <algorithm>
#include <vector>

// Sums, means, counts and extremes over many limbs.
namespace meristem::detail {

enum class Statistic : std::uint8_t { sum, mean, count, min, max };

/// Which limbs are taken, seen from the one that asks.
enum class Members : std::uint8_t {
    children,
    descendants,  ///< All that it bears.
    branch,       ///< Those, and the limb itself.
    plant,
};

/// One as it is stated. Its terms read the member as their own limb.
struct Total {
    Statistic statistic = Statistic::sum;
    Members members = Members::plant;
    std::vector<KindId> kinds{};  ///< Members are of these, or extend them.
    Term where{};                 ///< And they meet this.
    Term value{};                 ///< For a count, 1 or 0.
};

/// 1 for a limb that is a member, by its kind and the condition.
[[nodiscard]] Term is_member(Terms& terms, const Total& total);

/// What some members come to so far.
struct Subtotal {
    double value = 0.0;
    double count = 0.0;

    void add(const Subtotal& more, Statistic statistic) {
        if (more.count == 0) return;
        const bool is_extreme = statistic == Statistic::min || statistic == Statistic::max;
        value = !is_extreme                   ? value + more.value
                : count == 0                  ? more.value
                : statistic == Statistic::min ? compute<Op::min>(value, more.value, 0)
                                              : compute<Op::max>(value, more.value, 0);
        count += more.count;
    }
    /// A condition of NaN spoils the total, so that it is reported.
    void add_limb(double holds, double own, Statistic statistic) {
        if (holds != 0) add({std::isnan(holds) ? holds : own, 1}, statistic);
    }
    /// 0 if there are no members.
    [[nodiscard]] double result(Statistic statistic) const {
        return statistic == Statistic::mean ? value / std::max(count, 1.0) : value;
    }
};

/// What an Op::aggregate works out, by visiting the members each time. The node's arguments are what the
/// formula needs that is not the member's: the program reads them as live values, by their places.
struct Aggregate {
    Statistic statistic = Statistic::sum;
    Members members = Members::plant;
    Program program;     ///< Whether a limb is a member, and its value.
    Dependencies reads;  ///< Of each member.

    /// `arguments` has one list of values for each, with one value for each slot.
    void evaluate(const Frame& frame, std::span<const Slot> slots, std::span<const double* const> arguments,
                  double* out) const;
};

/// Which limbs a rule takes, of those that meet the condition.
struct Ranking {
    Term condition{};
    Term key{};  ///< The highest go first.
    Term count{};
    bool is_per_parent = false;
};

/// Work that is done for a rule just before each of its turns, and kept from tick to tick. Each call returns
/// the term by which the rule reads the result.
class Preludes {
public:
    Preludes() = default;
    Preludes(const Preludes&) = delete;
    Preludes& operator=(const Preludes&) = delete;
    virtual ~Preludes() = default;

    /// Not over children, which are few enough to visit each time.
    [[nodiscard]] virtual Term keep_total(Terms& terms, const Total& total) = 0;
    /// 1 for the limbs that are taken.
    [[nodiscard]] virtual Term keep_ranking(Terms& terms, const Ranking& ranking) = 0;
};

}  // namespace meristem::detail

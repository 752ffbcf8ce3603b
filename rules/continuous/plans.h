#pragma once

#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/rules/continuous/planner.h>
#include <meristem/rules/continuous/system.h>

#include <deque>
#include <queue>
#include <vector>

namespace meristem::detail {

/// The outlooks of one plant's limbs during one tick.
///
/// A limb's attributes stay as they were at the start of its plan until the plan is retired. So each limb
/// has its own present, and an event costs only the limbs that it concerns.
class Plans {
public:
    /// One thread's memory, kept from tick to tick.
    struct Storage;

    Plans(const EquationSystem& system, PassState& pass);
    Plans(const Plans&) = delete;
    Plans& operator=(const Plans&) = delete;
    ~Plans();

    /// Plans the limbs from the start of the tick. Those that only grow wait to be done in batches.
    void begin(std::span<const Slot> slots);
    /// Where the earliest plan is cut short, if any is.
    [[nodiscard]] std::optional<double> next_stop();
    /// Retires the plan that `next_stop` spoke of, at its end, and appends its events.
    void take_next(std::vector<Firing>& firings);
    /// The limb whose switch ended that plan, if no event did.
    [[nodiscard]] Slot last_switch() const { return last_switch_; }
    [[nodiscard]] std::size_t limbs_planned() const { return limbs_planned_; }
    /// Brings the limb, and any that it is planned with, up to this position.
    void retire(Slot slot, double position);
    /// Plans anew from this position all that have been retired, and the limbs of `woken`.
    void renew(std::span<const Slot> woken, double position);
    /// Queues every limb's values at the end of the tick.
    void finish();

private:
    enum class PlanId : std::uint32_t { none };

    struct Plan {
        Group group;
        Prediction prediction;
        bool is_current = false;
    };

    using Stop = std::pair<double, PlanId>;

    [[nodiscard]] const Law* law_of(Slot slot) const;
    [[nodiscard]] bool takes_part(Slot slot, double position) const;
    [[nodiscard]] bool reads(Slot reader, Whose whose, Slot other) const;
    [[nodiscard]] PlanId& plan_id(Slot slot);
    void collect_group(Slot slot, double position);
    void plan(Slot slot, double position);
    void assemble(Group& group, std::span<const Group::Member> members, double position);
    void close(PlanId id, const Sample& values);
    void write(const Group& group, const Sample& values);
    template <class Write>
    void for_each_change(const Group& group, const Sample& values, Write write_value);
    [[nodiscard]] double checked(Slot slot, const Variable& variable, double value) const;
    void count_change(const Variable& variable, std::span<const Slot> limbs);
    void finish_batch(const Law& law, std::vector<Slot>& slots);
    template <class Step>
    void integrating(const Group& group, Step step) const;

    const EquationSystem& system_;
    PassState& pass_;
    PlantState& plant_;
    const Clock& clock_;
    Storage& storage_;
    Slot last_switch_{};
    std::size_t limbs_planned_ = 0;
    std::priority_queue<Stop, std::vector<Stop>, std::greater<>> stops_;
};

}  // namespace meristem::detail

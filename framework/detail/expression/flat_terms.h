#pragma once

#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/expression/interval.h>
#include <meristem/framework/detail/expression/terms.h>

#include <array>
#include <span>
#include <vector>

namespace meristem::detail {

/// One term, to be worked out from earlier places in a list of registers.
struct FlatStep {
    TermNode node;  ///< Its arguments are places too, for a call that has more than three.
    std::array<std::size_t, 3> inputs{};
    std::size_t output = 0;
};

/// Gives each term that some outputs need a register, after those of its arguments. It serves whatever works
/// out terms one value at a time; a Program does so for many limbs at once.
class FlatTerms {
public:
    FlatTerms() = default;
    /// With a flag, the arguments of terms without it are left out.
    FlatTerms(const Terms& terms, std::span<const Term> outputs, bool TermNode::*flag = nullptr)
        : order_(terms.needed_for(outputs, flag)) {}

    [[nodiscard]] const std::vector<Term>& order() const { return order_; }
    [[nodiscard]] std::size_t place_of(Term term) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(order_, term) - order_.begin());
    }

    [[nodiscard]] FlatStep step(const Terms& terms, Term term) const {
        FlatStep step{terms[term], {}, place_of(term)};
        for (std::size_t i = 0; i < step.node.arguments.size(); ++i) {
            step.node.arguments[i] = static_cast<Term>(place_of(step.node.arguments[i]));
            if (i < step.inputs.size()) step.inputs[i] = index_of(step.node.arguments[i]);
        }
        return step;
    }

private:
    std::vector<Term> order_;
};

/// Bounds a step whose value follows from its arguments and the clock's position.
[[nodiscard]] inline Interval bound(const FlatStep& step, const Clock& clock, const Interval& position,
                                    std::span<const Interval> registers) {
    const Interval& a = registers[step.inputs[0]];
    switch (step.node.op) {
        case Op::position: return position;
        case Op::duration: return {clock.duration(a.low), clock.duration(a.high)};
        case Op::table: return step.node.table->bound(a, clock.duration(clock.position()));
        case Op::call:
        case Op::aggregate: return {};
        default: return bound(step.node.op, a, registers[step.inputs[1]], registers[step.inputs[2]]);
    }
}

}  // namespace meristem::detail

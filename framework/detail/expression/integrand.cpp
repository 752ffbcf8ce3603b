#include <meristem/framework/detail/expression/integrand.h>

#include <deque>
#include <numeric>

namespace meristem::detail {
namespace {

// A sum may read another, so each depth of that has its own registers.
template <class Value>
class NestedRegisters {
public:
    explicit NestedRegisters(std::size_t count) {
        if (stack().size() == depth()) stack().emplace_back();
        values = &stack()[depth()++];
        values->resize(count);
    }
    NestedRegisters(const NestedRegisters&) = delete;
    NestedRegisters& operator=(const NestedRegisters&) = delete;
    ~NestedRegisters() { --depth(); }

    std::vector<Value>* values;

private:
    static std::deque<std::vector<Value>>& stack() {
        thread_local std::deque<std::vector<Value>> all;
        return all;
    }
    static std::size_t& depth() {
        thread_local std::size_t in_use = 0;
        return in_use;
    }
};

bool may_change_sides(const FlatStep& step, std::span<const Interval> bounds) {
    const Interval& a = bounds[step.inputs[0]];
    const Interval& b = bounds[step.inputs[1]];
    const Interval& result = bounds[step.output];
    const Op op = step.node.op;
    // Being level counts as one of the sides, or a crossing could fall between two halves of a stretch.
    if (op == Op::min || op == Op::max) return a.high > b.low && b.high >= a.low;
    if (op == Op::abs) return a.low <= 0 && a.high > 0;
    if (op == Op::modulo) return std::floor(a.low / b.high) < std::floor(a.high / b.low);
    if (op == Op::table) return step.node.table->next_row(a.low) <= a.high;
    const bool is_stepped =
        op == Op::floor || op == Op::ceil || op == Op::round || op == Op::less || op == Op::less_equal;
    return is_stepped && result.low < result.high;
}

}  // namespace

Integrand::Integrand(const Terms& terms, Term rate) {
    const FlatTerms flat(terms, std::span(&rate, 1));
    for (const Term term : flat.order()) {
        const Op op = terms[term].op;
        if (op == Op::tick || op == Op::step)
            throw InvalidInput(
                "a sum is the same for any dt, so it cannot read 'dt' or 'tick'; give what is "
                "added in one unit of time");
        if (op == Op::load)
            throw InvalidInput(
                "a sum is the same for all plants of a species, so it cannot read a parameter "
                "that varies among them; use a continuous rule's 'rate' for that");
        steps_.push_back(flat.step(terms, term));
        if (terms.is_table_of_time(term)) tables_of_time_.push_back(terms[term].table.get());
    }
}

std::vector<std::uint64_t> Integrand::fingerprint() const {
    std::vector<std::uint64_t> words;
    for (const auto& [node, inputs, output] : steps_) {
        words.insert(words.end(), {index_of(node.op), std::bit_cast<std::uint64_t>(node.value),
                                   std::bit_cast<std::uintptr_t>(node.table.get())});
        words.insert(words.end(), inputs.begin(), inputs.end());
    }
    return words;
}

double Integrand::at(double time) const {
    const NestedRegisters<double> registers(steps_.size());
    std::vector<double>& values = *registers.values;
    for (const auto& [node, inputs, output] : steps_) {
        const double a = values[inputs[0]];
        switch (node.op) {
            case Op::constant: values[output] = node.value; break;
            case Op::position: values[output] = time; break;
            case Op::duration: values[output] = a; break;
            case Op::table: values[output] = node.table->at(a); break;
            default: values[output] = compute(node.op, a, values[inputs[1]], values[inputs[2]]);
        }
    }
    return values.back();
}

void Integrand::bound_steps(const Interval& time, double now, std::span<Interval> values) const {
    static const Clock unit_steps(1);
    const Clock clock = unit_steps.between(now, now);
    for (const FlatStep& step : steps_) {
        values[step.output] = step.node.op == Op::constant ? Interval::point(step.node.value)
                                                           : detail::bound(step, clock, time, values);
    }
}

Interval Integrand::bound(const Interval& time, double now) const {
    const NestedRegisters<Interval> registers(steps_.size());
    bound_steps(time, now, *registers.values);
    return registers.values->back();
}

double Integrand::next_row(double time) const {
    double next = HUGE_VAL;
    for (const Curve* table : tables_of_time_) next = std::min(next, table->next_row(time));
    return next;
}

bool Integrand::may_switch(const Interval& time) const {
    const NestedRegisters<Interval> registers(steps_.size());
    std::vector<Interval>& values = *registers.values;
    bound_steps(time, time.high, values);
    return std::ranges::any_of(steps_, [&](const FlatStep& step) { return may_change_sides(step, values); });
}

// Halves whatever interval arithmetic cannot clear, earliest first. Two sides that stay level with one
// another are never cleared, so the search gives up when it gets nowhere.
void Integrand::append_switches(const Interval& stretch, std::vector<double>& times) const {
    constexpr int patience = 1000;
    const double instant = 1e-11 * std::max(stretch.high, 1.0);
    double last = stretch.low;
    std::vector<Interval> pending{stretch};
    for (int tries = 0; !pending.empty() && tries < patience; ++tries) {
        const Interval part = pending.back();
        pending.pop_back();
        if (!may_switch(part)) continue;
        const double middle = std::midpoint(part.low, part.high);
        if (part.high - part.low > 1e-5 * instant && middle > part.low && middle < part.high) {
            pending.insert(pending.end(), {{middle, part.high}, {part.low, middle}});
        } else if (middle - last > instant && stretch.high - middle > instant) {
            // The end with fewer digits is more likely the very time that the formula states.
            const auto zeros = [](double time) {
                return std::countr_zero(std::bit_cast<std::uint64_t>(time));
            };
            times.push_back(last = zeros(part.low) > zeros(part.high) ? part.low : part.high);
            tries = 0;
        }
    }
}

Integrand::Estimate Integrand::integrate(double from, double to) const {
    constexpr std::array<std::pair<double, double>, 2> nodes_and_weights{
        {{0.5384693101056831, 0.47862867049936647}, {0.906179845938664, 0.23692688505618908}}};
    const double width = to - from;
    const double middle = std::midpoint(from, to);
    const double central = at(middle);
    Interval samples = Interval::point(central);
    double bend = 0;
    for (const auto& [node, weight] : nodes_and_weights) {
        // Both lie exactly as far from the middle, however late the time.
        const double offset = (middle + node * width / 2) - middle;
        const double early = at(middle - offset);
        const double late = at(middle + offset);
        bend += weight / 2 * ((early - central) + (late - central));
        samples = united(samples, united(Interval::point(early), Interval::point(late)));
    }
    const double noise = 4 * rounding * std::max(std::abs(samples.low), std::abs(samples.high));
    return {width * (std::abs(bend) <= noise ? central : central + bend), samples};
}

}  // namespace meristem::detail

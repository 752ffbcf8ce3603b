#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/forecast.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/workspace.h>
#include <meristem/framework/detail/expression/flat_terms.h>

#include <bit>

namespace meristem::detail {
namespace {

class ExpressionForecast final : public Forecast {
public:
    // The steady subterms are worked out exactly, in batches; only the volatile rest needs intervals.
    ExpressionForecast(const Terms& terms, Term acts, Span span) : span_(span) {
        const FlatTerms flat(terms, std::span(&acts, 1), &TermNode::is_volatile);
        std::vector<Term> inputs;
        for (const Term term : flat.order()) {
            const TermNode& node = terms[term];
            initial_bounds_.push_back(Interval::point(node.value));
            if (node.is_volatile) {
                steps_.push_back(flat.step(terms, term));
            } else if (node.op != Op::constant) {
                inputs.push_back(term);
                input_positions_.push_back(flat.place_of(term));
            }
        }
        inputs_ = Program(terms, inputs);
    }

    void find_due(const Frame& frame, std::span<const Slot> slots, Workspace& workspace) const override {
        ForecastMemo& memo = workspace.memo;
        memo.entries.resize(std::size_t{1} << memo_bits);
        memo.inputs.resize(input_positions_.size());
        workspace.due.clear();
        inputs_.run(frame, {slots}, workspace.registers, [&](const Program::Batch& batch) {
            // Limbs that were born together mostly have the same inputs.
            std::size_t alike = 0;
            while (alike < memo.inputs.size() && are_alike(batch[alike])) ++alike;
            for (std::size_t lane = 0; lane < (alike == memo.inputs.size() ? 1 : batch.size); ++lane) {
                bool as_before = !workspace.due.empty();
                for (std::size_t i = 0; i < memo.inputs.size(); ++i) {
                    as_before = std::exchange(memo.inputs[i], batch[i][lane]) == batch[i][lane] && as_before;
                }
                workspace.due.push_back(as_before ? workspace.due.back() : recall(frame, memo));
            }
            workspace.due.resize(batch.first + batch.size, Tick{workspace.due.back()});
        });
    }

private:
    static constexpr unsigned memo_bits = 10;

    Tick recall(const Frame& frame, ForecastMemo& memo) const {
        constexpr std::uint64_t mixer = 0x9e3779b97f4a7c15;
        std::uint64_t hash = (std::bit_cast<std::uintptr_t>(this) + (frame.totals ? 1 : 0)) * mixer;
        for (const double input : memo.inputs)
            hash = (std::rotl(hash, 29) ^ std::rotl(std::bit_cast<std::uint64_t>(input), 32)) * mixer;
        ForecastMemo::Entry& entry = memo.entries[hash >> (64 - memo_bits)];
        const Tick now = frame.clock->tick();
        if (entry.forecast != this || entry.now != now || entry.totals != frame.totals ||
            entry.inputs != memo.inputs) {
            entry.forecast = this;
            entry.now = now;
            entry.totals = frame.totals;
            entry.inputs = memo.inputs;
            entry.due = search(frame, memo);
        }
        return entry.due;
    }

    Tick search(const Frame& frame, ForecastMemo& memo) const {
        memo.bounds = initial_bounds_;
        for (std::size_t i = 0; i < memo.inputs.size(); ++i) {
            memo.bounds[input_positions_[i]] = Interval::point(memo.inputs[i]);
        }
        const auto quiet = [&](Tick first, Tick last) { return is_quiet(frame, first, last, memo.bounds); };
        Tick due = frame.clock->tick();
        if (!quiet(due, due)) return due;
        if (quiet(due, never)) return never;
        // Strides double while all is quiet, then halve to close in on the first tick that is not.
        Tick stride = 1;
        for (++due; due < never && quiet(due, due + stride - 1); stride *= 2) due += stride;
        for (stride /= 2; stride > 0; stride /= 2) {
            if (quiet(due, due + stride - 1)) due += stride;
        }
        return std::min(due, never);
    }

    bool is_quiet(const Frame& frame, Tick first, Tick last, std::vector<Interval>& bounds) const {
        const auto total = [&](std::size_t WorldTotals::*member) {
            return frame.totals ? Interval::point(static_cast<double>(*frame.totals.*member)) : any_count;
        };
        Interval position{frame.clock->position_at(first), frame.clock->position_at(last)};
        if (span_ == Span::two_ticks) --first;
        if (span_ != Span::end_of_tick) {
            position = {position.low - (span_ == Span::two_ticks ? 2 : 1),
                        position.high + 4 * instant_at(position.high)};
        }
        for (const FlatStep& step : steps_) {
            Interval& out = bounds[step.output];
            switch (step.node.op) {
                case Op::tick: out = {static_cast<double>(first), static_cast<double>(last)}; break;
                case Op::index: out = any_count; break;
                case Op::uniform: out = {0, largest_uniform}; break;
                case Op::normal: out = {-largest_normal, largest_normal}; break;
                case Op::world_limbs: out = total(&WorldTotals::limbs); break;
                case Op::world_plants: out = total(&WorldTotals::plants); break;
                default: out = bound(step, *frame.clock, position, bounds);
            }
        }
        return bounds.back().is_false();
    }

    static constexpr Interval any_count{0, 1e18};

    Span span_;
    Program inputs_;
    std::vector<std::size_t> input_positions_;
    std::vector<Interval> initial_bounds_;
    std::vector<FlatStep> steps_;
};

class ThresholdForecast final : public Forecast {
public:
    ThresholdForecast(std::vector<double> ages, std::vector<double> times, bool reads_totals)
        : ages_(std::move(ages)), times_(std::move(times)), reads_totals_(reads_totals) {}

    void find_due(const Frame& frame, std::span<const Slot> slots, Workspace& workspace) const override {
        const Tick now = frame.clock->tick();
        workspace.due.clear();
        double last_birth = not_a_number;
        for (const Slot slot : slots) {
            // Neighbours are mostly born together.
            if (std::exchange(last_birth, frame.plant->birth_tick(slot)) == frame.plant->birth_tick(slot)) {
                workspace.due.push_back(workspace.due.back());
                continue;
            }
            Tick due = reads_totals_ && !frame.totals ? now : never;
            // A comparison can change in the tick that reaches the value, and in the next, which passes it.
            const auto consider = [&](double span, double start_tick) {
                const Tick reached = frame.clock->first_tick_reaching(span, start_tick);
                if (reached + 1 >= now) due = std::min(due, std::max(reached, now));
            };
            for (const double age : ages_) consider(age, frame.plant->birth_tick(slot));
            for (const double time : times_) consider(time, 0);
            workspace.due.push_back(due);
        }
    }

private:
    std::vector<double> ages_;
    std::vector<double> times_;
    bool reads_totals_;
};

}  // namespace

std::shared_ptr<const Forecast> expression_forecast(const Terms& terms, Term acts, Span span) {
    return std::make_shared<ExpressionForecast>(terms, acts, span);
}

std::shared_ptr<const Forecast> threshold_forecast(const Dependencies& dependencies) {
    return std::make_shared<ThresholdForecast>(dependencies.ages, dependencies.times,
                                               dependencies.world_totals);
}

}  // namespace meristem::detail

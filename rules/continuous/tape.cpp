#include <meristem/rules/continuous/tape.h>

namespace meristem::detail {
namespace {

double value_of(const FlatStep& step, const Clock& clock, double position,
                std::span<const double> registers) {
    const auto& inputs = step.inputs;
    switch (step.node.op) {
        case Op::position: return position;
        case Op::duration: return clock.duration(registers[inputs[0]]);
        case Op::table: return step.node.table->at(registers[inputs[0]]);
        case Op::call:
            return call(step.node,
                        [&](std::size_t i) { return registers[index_of(step.node.arguments[i])]; });
        default:
            return compute(step.node.op, registers[inputs[0]], registers[inputs[1]], registers[inputs[2]]);
    }
}

}  // namespace

Tape::Tape(const Terms& terms, std::span<const Term> all) : flat_(terms, all, &TermNode::is_live) {
    std::vector<Term> steady;
    for (const Term term : flat_.order()) {
        if (terms[term].op == Op::live) links_.push_back({terms[term].probe, flat_.place_of(term)});
        if (terms[term].is_live) continue;
        steady.push_back(term);
        steady_places_.push_back(flat_.place_of(term));
    }
    steady_ = Program(terms, steady);
}

Tape::Section Tape::section(const Terms& terms, std::span<const Term> outputs) const {
    Section section;
    for (const Term term : terms.needed_for(outputs, &TermNode::is_live)) {
        const TermNode& node = terms[term];
        if (!node.is_live || node.op == Op::live) continue;
        section.reads_clock = section.reads_clock || node.op == Op::position;
        section.steps.push_back(flat_.step(terms, term));
    }
    for (const Term output : outputs) section.outputs.push_back(flat_.place_of(output));
    return section;
}

void Tape::capture(const Frame& frame, Slot slot, Registers& scratch, std::span<double> registers) const {
    steady_.run(frame, {std::span(&slot, 1)}, scratch, [&](const Program::Batch& batch) {
        for (std::size_t i = 0; i < steady_places_.size(); ++i) registers[steady_places_[i]] = batch[i][0];
    });
}

void Tape::run(const Section& section, const Clock& clock, double position, std::span<double> registers) {
    for (const FlatStep& step : section.steps)
        registers[step.output] = value_of(step, clock, position, registers);
}

void Tape::bound(const Section& section, const Clock& clock, const Interval& position,
                 std::span<Interval> registers) {
    for (const FlatStep& step : section.steps)
        registers[step.output] = detail::bound(step, clock, position, registers);
}

void Tape::run_leniently(const Section& section, const Clock& clock, double position,
                         std::span<const Interval> bounds, std::span<double> registers) {
    for (const FlatStep& step : section.steps) {
        // Where two values meet, they are equal, and so neither is less.
        const Op op = step.node.op;
        const bool meet =
            op >= Op::less && op <= Op::equal && bounds[step.output].low < bounds[step.output].high;
        registers[step.output] =
            meet ? static_cast<double>(op != Op::less) : value_of(step, clock, position, registers);
    }
}

}  // namespace meristem::detail

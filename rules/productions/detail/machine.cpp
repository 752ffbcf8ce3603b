#include <meristem/rules/productions/detail/machine.h>

#include <fmt/printf.h>

#include <bit>
#include <iostream>

namespace meristem::detail::productions {
namespace {

constexpr std::size_t most_turns = 20'000'000;

// Known by its address, and never called.
const std::shared_ptr<const Formula::Function>& element_marker() {
    static const auto marker =
        std::make_shared<const Formula::Function>([](std::span<const double>) { return not_a_number; });
    return marker;
}

bool has_element(std::span<const double> array, double index) {
    return index >= 0 && index < static_cast<double>(array.size());
}

}  // namespace

Term read_element(Terms& terms, ArrayId array, Term index) {
    return terms.call(element_marker(), {terms.constant(static_cast<double>(array)), index});
}

Calculation::Calculation(const Terms& terms, std::span<const Term> outputs) {
    const FlatTerms flat(terms, outputs);
    for (const Term term : flat.order()) {
        const FlatStep& step = steps_.emplace_back(flat.step(terms, term));
        if (step.node.op == Op::live)
            variables_read.push_back(static_cast<Variable>(step.node.probe.attribute));
        is_random = is_random || is_draw(step.node);
        reads_arrays = reads_arrays || step.node.function == element_marker();
    }
    for (const Term term : outputs) outputs_.push_back(flat.place_of(term));
}

Draw Machine::next_draw() {
    constexpr unsigned bits_in_number = 24;
    Draw draw = draw_;
    if (seed && registers[*seed] != 0)
        draw.key = combine_keys(draw.key, std::bit_cast<std::uint64_t>(registers[*seed]));
    draw.number = static_cast<std::uint32_t>(draws_ % (1U << bits_in_number));
    draw.copy = static_cast<std::uint32_t>(draws_++ >> bits_in_number);
    return draw;
}

double Machine::work_out(const FlatStep& step) {
    const TermNode& node = step.node;
    const auto input = [&](std::size_t i) { return values_[step.inputs[i]]; };
    switch (node.op) {
        case Op::constant: return node.value;
        case Op::live: return registers[static_cast<Variable>(node.probe.attribute)];
        case Op::uniform: return next_uniform();
        case Op::normal: return normal(next_draw());
        case Op::table: return node.table->at(input(0));
        case Op::call: {
            if (node.function != element_marker())
                return call(node, [&](std::size_t i) { return values_[index_of(node.arguments[i])]; });
            const std::span<const double> array = arrays[static_cast<ArrayId>(input(0))];
            return has_element(array, input(1)) ? array[static_cast<std::size_t>(input(1))] : not_a_number;
        }
        default: return compute(node.op, input(0), input(1), input(2));
    }
}

std::span<const double> Machine::evaluate(const Calculation& calculation) {
    if (values_.size() < calculation.steps_.size()) values_.resize(calculation.steps_.size());
    for (std::size_t i = 0; i < calculation.steps_.size(); ++i) values_[i] = work_out(calculation.steps_[i]);
    results_.clear();
    for (const std::size_t output : calculation.outputs_) results_.push_back(values_[output]);
    return results_;
}

bool Machine::holds(const Calculation& condition, const Location& where) {
    const double truth = evaluate(condition).front();
    if (std::isnan(truth))
        throw GrowthError(where, condition.reads_arrays
                                     ? "the condition is not a number; is an index outside its array?"
                                     : "the condition is not a number");
    return truth != 0;
}

void Machine::run(const Block& block) {
    turns_ = 0;
    run_all(block);
}

void Machine::run_all(const Block& block) {
    for (const Statement& statement : block) run(statement);
}

void Machine::run(const Statement& statement) {
    switch (statement.type) {
        case Statement::Type::assign: registers[statement.variable] = evaluate(statement.values)[0]; break;
        case Statement::Type::assign_element: {
            const std::span<const double> values = evaluate(statement.values);
            if (!has_element(arrays[statement.array], values[0]))
                throw GrowthError(statement.where, "an index is outside its array");
            arrays[statement.array][static_cast<std::size_t>(values[0])] = values[1];
            break;
        }
        case Statement::Type::choose:
            run_all(holds(statement.values, statement.where) ? statement.body : statement.otherwise);
            break;
        case Statement::Type::repeat:
            for (bool is_untested = statement.runs_once_untested;
                 std::exchange(is_untested, false) || holds(statement.values, statement.where);) {
                if (++turns_ > most_turns)
                    throw GrowthError(statement.where,
                                      fmt::format("this loop has not ended after {} turns", most_turns));
                run_all(statement.body);
            }
            break;
        case Statement::Type::print: print(statement); break;
    }
}

void Machine::print(const Statement& statement) {
    const std::span<const double> values = evaluate(statement.values);
    if (is_silent) return;
    std::string text;
    for (std::size_t i = 0; i < values.size(); ++i) text += fmt::sprintf(statement.formats[i], values[i]);
    std::cerr << text + fmt::sprintf(statement.formats.back());
}

}  // namespace meristem::detail::productions

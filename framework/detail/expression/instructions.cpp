#include <meristem/framework/detail/expression/instructions.h>

#include <algorithm>
#include <map>

namespace meristem::detail {
namespace {

using InstructionsByTerm = std::map<Term, Instruction>;

bool is_same_in_all_lanes(const TermNode& node) {
    if (node.op == Op::load) return node.probe.quantity == Quantity::parameter;
    return node.op != Op::live && node.op != Op::index && !is_draw(node);
}

std::map<Term, std::size_t> count_uses(const InstructionsByTerm& all) {
    std::map<Term, std::size_t> uses;
    for (const auto& [term, instruction] : all) {
        for (const Term input : instruction.node.arguments) ++uses[input];
        if (instruction.is_result) ++uses[term];
    }
    return uses;
}

// Weighted sums are the commonest work, and this halves their passes over the registers.
bool absorb_product(Instruction& sum, InstructionsByTerm& all, const std::map<Term, std::size_t>& uses) {
    std::vector<Term>& arguments = sum.node.arguments;
    if (sum.node.op != Op::add && sum.node.op != Op::subtract) return false;
    for (const std::size_t side : {1U, 0U}) {
        const Term term = arguments[side];
        const Instruction& product = all.at(term);
        if (product.node.op != Op::multiply || product.is_single || uses.at(term) > 1) continue;
        std::vector<Term> factors = product.node.arguments;
        if (all.at(factors[0]).is_single) std::swap(factors[0], factors[1]);
        if (!all.at(factors[1]).is_single) continue;
        arguments = {arguments[1 - side], factors[0], factors[1]};
        sum.kernel = kernel_with_product(sum.node.op, side == 0);
        all.at(arguments[0]).is_spread = true;
        all.erase(term);
        return true;
    }
    return false;
}

void choose_kernel(Instruction& instruction, InstructionsByTerm& all) {
    const std::vector<Term>& arguments = instruction.node.arguments;
    Single single = Single::neither;
    if (!instruction.is_single && takes_single(instruction.node.op)) {
        if (all.at(arguments[0]).is_single) single = Single::first;
        if (all.at(arguments[1]).is_single) single = Single::second;
    } else if (!instruction.is_single) {
        for (const Term input : arguments) all.at(input).is_spread = true;
    }
    instruction.kernel = kernel_for(instruction.node.op, single);
}

InstructionsByTerm select_instructions(const Terms& terms, std::span<const Term> outputs) {
    InstructionsByTerm all;
    for (const Term term : terms.needed_for(outputs)) {
        const TermNode& node = terms[term];
        all[term] = {.node = node,
                     .is_single = is_same_in_all_lanes(node) &&
                                  std::ranges::all_of(node.arguments,
                                                      [&](Term input) { return all.at(input).is_single; })};
    }
    for (const Term output : outputs) all.at(output).is_result = all.at(output).is_spread = true;
    const std::map<Term, std::size_t> uses = count_uses(all);
    // A product comes before its sum, so the loop has passed any that is erased.
    for (auto& [term, instruction] : all) {
        if (!absorb_product(instruction, all, uses)) choose_kernel(instruction, all);
    }
    return all;
}

}  // namespace

Instructions::Instructions(const Terms& terms, std::span<const Term> outputs) {
    InstructionsByTerm all = select_instructions(terms, outputs);
    std::map<Term, std::size_t> uses_left = count_uses(all);
    std::vector<std::size_t> spare;
    for (auto& [term, instruction] : all) {
        if (spare.empty()) spare.push_back(register_count++);
        instruction.output = spare.back();
        spare.pop_back();
        for (const Term input : instruction.node.arguments) {
            instruction.inputs.push_back(all.at(input).output);
            if (--uses_left[input] == 0) spare.push_back(all.at(input).output);
        }
        instruction.inputs.resize(std::max<std::size_t>(instruction.inputs.size(), 3));
        if (!instruction.is_single) cost += cost_of(instruction.node.op);
        steps.push_back(instruction);
    }
    for (const Term output : outputs) results.push_back(all.at(output).output);
}

}  // namespace meristem::detail

#include <meristem/framework/detail/expression/aggregate.h>
#include <meristem/framework/detail/expression/instructions.h>

#include <algorithm>
#include <map>
#include <set>

namespace meristem::detail {
namespace {

using InstructionsByTerm = std::map<Term, Instruction>;

bool is_same_in_all_lanes(const TermNode& node) {
    if (node.op == Op::load) return is_of_whole_plant(node.probe) && node.probe.whose == Whose::own;
    if (node.op == Op::aggregate) return node.aggregate->members == Members::plant;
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

std::size_t lane_cost(const Instruction& instruction) {
    const TermNode& node = instruction.node;
    if (instruction.is_single) return 0;
    const Quantity read = node.probe.quantity;
    const bool is_worked_out =
        node.op == Op::load && (read == Quantity::above_ground || read == Quantity::leaf_area);
    return cost_of(is_worked_out ? Op::sin : node.op);
}

// Has the cheaper side of each `and` and `or` come first, so that it can spare the other.
void put_cheap_sides_first(InstructionsByTerm& all) {
    std::map<Term, double> costs;
    for (auto& [term, instruction] : all) {
        std::vector<Term>& arguments = instruction.node.arguments;
        double& cost = costs[term] = static_cast<double>(lane_cost(instruction));
        for (const Term input : arguments) cost += costs.at(input);
        const bool is_logical =
            instruction.node.op == Op::logical_and || instruction.node.op == Op::logical_or;
        if (is_logical && costs.at(arguments[1]) < costs.at(arguments[0]))
            std::swap(arguments[0], arguments[1]);
    }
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
    put_cheap_sides_first(all);
    const std::map<Term, std::size_t> uses = count_uses(all);
    // A product comes before its sum, so the loop has passed any that is erased.
    for (auto& [term, instruction] : all) {
        if (!absorb_product(instruction, all, uses)) choose_kernel(instruction, all);
    }
    return all;
}

// Conditions, and whether each has to be true.
using Conditions = std::vector<std::pair<Term, bool>>;

// For each term, conditions that hold on every way from a result to it.
std::map<Term, Conditions> conditions_of_use(const InstructionsByTerm& all) {
    constexpr std::size_t most_kept = 4;
    std::map<Term, Conditions> needs;
    // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot compile this library's reverse view.
    for (auto entry = all.rbegin(); entry != all.rend(); ++entry) {
        const TermNode& node = entry->second.node;
        if (entry->second.is_result) needs[entry->first].clear();
        const bool chooses = node.op == Op::select || node.op == Op::logical_and || node.op == Op::logical_or;
        for (std::size_t i = 0; i < node.arguments.size(); ++i) {
            Conditions here = needs.at(entry->first);
            if (chooses && i > 0) {
                if (here.size() == most_kept) here.erase(here.begin());
                here.emplace_back(node.arguments[0], i == 1 && node.op != Op::logical_or);
            }
            Conditions& known = needs.try_emplace(node.arguments[i], here).first->second;
            std::erase_if(known,
                          [&](const auto& condition) { return std::ranges::count(here, condition) == 0; });
        }
    }
    return needs;
}

// Depth first, which puts each condition before all that it guards.
std::vector<Term> in_order_of_work(const InstructionsByTerm& all, std::span<const Term> outputs) {
    std::vector<Term> order;
    std::set<Term> reached;
    std::vector<std::pair<Term, std::size_t>> path;
    for (const Term output : outputs) {
        if (reached.insert(output).second) path.emplace_back(output, 0);
        while (!path.empty()) {
            auto& [term, done] = path.back();
            const std::vector<Term>& arguments = all.at(term).node.arguments;
            if (done == arguments.size()) {
                order.push_back(term);
                path.pop_back();
            } else if (const Term input = arguments[done++]; reached.insert(input).second) {
                path.emplace_back(input, 0);
            }
        }
    }
    return order;
}

}  // namespace

Instructions::Instructions(const Terms& terms, std::span<const Term> outputs) {
    InstructionsByTerm all = select_instructions(terms, outputs);
    std::map<Term, std::size_t> uses_left = count_uses(all);
    const std::map<Term, Conditions> needs = conditions_of_use(all);
    std::vector<std::size_t> spare;
    for (const Term term : in_order_of_work(all, outputs)) {
        Instruction& instruction = all.at(term);
        if (spare.empty()) spare.push_back(register_count++);
        instruction.output = spare.back();
        spare.pop_back();
        for (const Term input : instruction.node.arguments) {
            instruction.inputs.push_back(all.at(input).output);
            if (--uses_left[input] == 0) spare.push_back(all.at(input).output);
        }
        instruction.inputs.resize(std::max<std::size_t>(instruction.inputs.size(), 3));
        cost += lane_cost(instruction);
        if (lane_cost(instruction) >= cost_of(Op::sin)) {
            for (const auto& [condition, wants_true] : needs.at(term))
                instruction.guards.push_back(
                    {all.at(condition).output, all.at(condition).is_single, wants_true});
        }
        steps.push_back(instruction);
    }
    for (const Term output : outputs) results.push_back(all.at(output).output);
}

}  // namespace meristem::detail

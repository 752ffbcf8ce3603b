#include <meristem/framework/detail/expression/terms.h>

#include <algorithm>
#include <bit>
#include <set>

namespace meristem::detail {

bool Terms::NodeOrder::operator()(const TermNode& a, const TermNode& b) const {
    const auto key = [](const TermNode& node) {
        return std::tuple(node.op, node.arguments, std::bit_cast<std::uint64_t>(node.value),
                          node.probe.key());
    };
    return key(a) < key(b);
}

Term Terms::intern(const TermNode& node) {
    const auto [entry, is_new] = known_.try_emplace(node, nodes_.next_id());
    if (is_new) nodes_.push_back(node);
    return entry->second;
}

std::optional<double> Terms::constant_value(Term term) const {
    if (nodes_[term].op != Op::constant) return std::nullopt;
    return nodes_[term].value;
}

Term Terms::constant(double value) {
    return intern({.value = value});
}

Term Terms::load(const Probe& probe) {
    return intern({.op = Op::load, .probe = probe});
}

Term Terms::source(Op op) {
    return intern({.op = op, .is_volatile = true});
}

Term Terms::draw(Op op) {
    return intern({.op = op, .value = static_cast<double>(draws_++), .is_volatile = true});
}

// Only identities that hold for every value, NaN included.
std::optional<Term> Terms::shortcut(Op op, Term a, Term b, Term c) const {
    const auto equals = [this](Term term, double value) { return constant_value(term) == value; };
    const auto is_truth = [this](Term term) {
        const Op source = nodes_[term].op;
        return source == Op::logical_not || (source >= Op::less && source <= Op::logical_or);
    };
    if (op == Op::select && equals(a, 0)) return c;
    if (op == Op::select && equals(a, 1)) return b;
    if ((op == Op::multiply || op == Op::divide || op == Op::power) && equals(b, 1)) return a;
    if (op == Op::logical_and || op == Op::logical_or) {
        const double decisive = op == Op::logical_or ? 1 : 0;
        if (equals(a, decisive) || (is_truth(a) && equals(b, 1 - decisive))) return a;
        if (equals(b, decisive) || (is_truth(b) && equals(a, 1 - decisive))) return b;
    }
    return std::nullopt;
}

Term Terms::apply(Op op, Term a, Term b, Term c) {
    TermNode node{.op = op, .arguments = {a, b, c}};
    std::array<double, 3> values{};
    bool foldable = is_pure(op);
    for (std::size_t i = 0; i < node.inputs().size(); ++i) {
        const TermNode& input = nodes_[node.arguments[i]];
        node.is_volatile = node.is_volatile || input.is_volatile;
        foldable = foldable && input.op == Op::constant;
        values[i] = input.value;
    }
    if (foldable) return constant(compute(op, values[0], values[1], values[2]));
    if (const auto same = shortcut(op, a, b, c)) return *same;
    if (op == Op::power && constant_value(b) == 2.0) {
        node.op = Op::multiply;
        node.arguments[1] = a;
    }
    return intern(node);
}

std::vector<Term> Terms::needed_for(std::span<const Term> outputs, bool volatile_only) const {
    std::set<Term> needed;
    std::vector<Term> pending(outputs.begin(), outputs.end());
    while (!pending.empty()) {
        const Term term = pending.back();
        pending.pop_back();
        if (!needed.insert(term).second || (volatile_only && !nodes_[term].is_volatile)) continue;
        for (const Term input : nodes_[term].inputs()) pending.push_back(input);
    }
    return {needed.begin(), needed.end()};
}

void Terms::declare(std::span<const Term> outputs, Dependencies& dependencies) const {
    dependencies.declared = true;
    for (const Term term : needed_for(outputs)) {
        const TermNode& node = nodes_[term];
        if (node.op == Op::load) detail::declare(node.probe, dependencies);
        if (node.op == Op::world_limbs || node.op == Op::world_plants) dependencies.world_totals = true;
    }
}

}  // namespace meristem::detail

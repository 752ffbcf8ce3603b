#include <meristem/framework/detail/expression/aggregate.h>
#include <meristem/framework/detail/expression/terms.h>

#include <algorithm>
#include <bit>
#include <set>

namespace meristem::detail {

bool Terms::NodeOrder::operator()(const TermNode& a, const TermNode& b) const {
    const auto key = [](const TermNode& node) {
        return std::tuple(node.op, std::tie(node.arguments, node.function, node.table, node.aggregate),
                          std::bit_cast<std::uint64_t>(node.value), node.probe.key());
    };
    return key(a) < key(b);
}

Term Terms::intern(TermNode node) {
    for (const Term argument : node.arguments) {
        node.is_volatile = node.is_volatile || nodes_[argument].is_volatile;
        node.is_live = node.is_live || nodes_[argument].is_live;
    }
    const auto [entry, is_new] = known_.try_emplace(node, nodes_.next_id());
    if (is_new) nodes_.push_back(std::move(node));
    return entry->second;
}

std::optional<double> Terms::constant_value(Term term) const {
    if (nodes_[term].op != Op::constant) return std::nullopt;
    return nodes_[term].value;
}

bool Terms::is_table_of_time(Term term) const {
    if (nodes_[term].op != Op::table) return false;
    const TermNode& argument = nodes_[nodes_[term].arguments[0]];
    return argument.op == Op::duration && nodes_[argument.arguments[0]].op == Op::position;
}

Term Terms::constant(double value) {
    return intern({.value = value});
}

Term Terms::live(Probe probe) {
    return intern({.op = Op::live, .probe = probe, .is_live = true});
}

Term Terms::load(Probe probe) {
    return intern({.op = Op::load, .probe = probe});
}

Term Terms::source(Op op) {
    return intern({.op = op, .is_volatile = op != Op::step, .is_live = op == Op::position});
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
    node.arguments.resize(static_cast<std::size_t>(arity(op)));
    std::array<double, 3> values{};
    bool foldable = is_pure(op);
    for (std::size_t i = 0; i < node.arguments.size(); ++i) {
        foldable = foldable && nodes_[node.arguments[i]].op == Op::constant;
        values[i] = nodes_[node.arguments[i]].value;
    }
    if (foldable) return constant(compute(op, values[0], values[1], values[2]));
    if (const auto same = shortcut(op, a, b, c)) return *same;
    if (op == Op::power && constant_value(b) == 2.0) {
        node.op = Op::multiply;
        node.arguments[1] = a;
    }
    return intern(node);
}

Term Terms::call(std::shared_ptr<const Formula::Function> function, std::vector<Term> arguments) {
    return intern({.op = Op::call, .arguments = std::move(arguments), .function = std::move(function)});
}

Term Terms::look_up(std::shared_ptr<const Curve> table, Term argument) {
    if (const std::optional<double> known = constant_value(argument)) return constant(table->at(*known));
    return intern({.op = Op::table, .arguments = {argument}, .table = std::move(table)});
}

Term Terms::aggregate(std::shared_ptr<const Aggregate> aggregate, std::vector<Term> arguments,
                      bool is_random) {
    return intern({.op = Op::aggregate,
                   .arguments = std::move(arguments),
                   .aggregate = std::move(aggregate),
                   .is_volatile = is_random});
}

Term Terms::rewrite(Term term, const std::function<Term(Term, Term)>& replace) {
    std::map<Term, Term> replacements;
    for (const Term original : needed_for(std::span(&term, 1))) {
        TermNode node = nodes_[original];
        for (Term& argument : node.arguments) argument = replacements.at(argument);
        Term rebuilt = original;
        if (node.op == Op::call) {
            rebuilt = call(node.function, node.arguments);
        } else if (node.op == Op::aggregate) {
            rebuilt = aggregate(node.aggregate, node.arguments, node.is_volatile);
        } else if (node.op == Op::table) {
            rebuilt = look_up(node.table, node.arguments[0]);
        } else if (!node.arguments.empty()) {
            node.arguments.resize(3);
            rebuilt = apply(node.op, node.arguments[0], node.arguments[1], node.arguments[2]);
        }
        replacements[original] = replace(original, rebuilt);
    }
    return replacements.at(term);
}

std::vector<Term> Terms::needed_for(std::span<const Term> outputs, bool TermNode::*flag) const {
    std::set<Term> needed;
    std::vector<Term> pending(outputs.begin(), outputs.end());
    while (!pending.empty()) {
        const Term term = pending.back();
        pending.pop_back();
        if (!needed.insert(term).second || (flag != nullptr && !(nodes_[term].*flag))) continue;
        for (const Term input : nodes_[term].arguments) pending.push_back(input);
    }
    return {needed.begin(), needed.end()};
}

void Terms::declare(std::span<const Term> outputs, Dependencies& dependencies) const {
    dependencies.declared = true;
    for (const Term term : needed_for(outputs)) {
        const TermNode& node = nodes_[term];
        if (node.op == Op::load) detail::declare(node.probe, dependencies);
        if (node.op == Op::world_limbs || node.op == Op::world_plants) dependencies.world_totals = true;
        if (node.op != Op::aggregate) continue;
        // Any other is kept for its rule by a prelude, which sees to the waking.
        if (node.aggregate->members != Members::children) dependencies.everything = true;
        dependencies.add(Topic::child_links, Whose::own);
        for (const auto& read : node.aggregate->reads.topics) dependencies.add(read.first, Whose::children);
    }
}

Term smoothstep(Terms& terms, Term u) {
    const Term held = terms.apply(Op::min, terms.apply(Op::max, u, terms.constant(0)), terms.constant(1));
    const Term rest =
        terms.apply(Op::subtract, terms.constant(3), terms.apply(Op::multiply, terms.constant(2), held));
    return terms.apply(Op::multiply, terms.apply(Op::multiply, held, held), rest);
}

}  // namespace meristem::detail

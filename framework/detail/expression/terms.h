#pragma once

#include <meristem/framework/detail/expression/curve.h>
#include <meristem/framework/detail/expression/operation.h>
#include <meristem/framework/detail/expression/probe.h>
#include <meristem/framework/formula.h>

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

struct Aggregate;
enum class Statistic : std::uint8_t;
enum class Members : std::uint8_t;

/// Names a subexpression within its Terms. A term's arguments come before it.
enum class Term : std::uint32_t {};

struct TermNode {
    Op op = Op::constant;
    std::vector<Term> arguments{};
    double value = 0.0;  ///< A constant, or a random draw's number.
    Probe probe{};       ///< For Op::load, and Op::live: an attribute's trial value within a tick.
    std::shared_ptr<const Formula::Function> function{};
    std::shared_ptr<const Curve> table{};
    std::shared_ptr<const Aggregate> aggregate{};
    /// It can change while all limbs stay the same: it reads the clock, chance or world totals.
    bool is_volatile = false;
    /// It changes within a tick: it reads the clock's position or a trial value.
    bool is_live = false;
};

[[nodiscard]] inline bool is_draw(const TermNode& node) {
    return node.op == Op::uniform || node.op == Op::normal;
}

/// Evaluates an Op::call, given its i-th argument by `argument(i)`.
template <class Argument>
[[nodiscard]] double call(const TermNode& node, Argument argument) {
    thread_local std::vector<double> values;
    values.resize(node.arguments.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = argument(i);
    return (*node.function)(values);
}

/// The expressions of one rule, as a graph in which constants are folded and equal terms are shared.
class Terms {
public:
    const TermNode& operator[](Term term) const { return nodes_[term]; }
    [[nodiscard]] std::optional<double> constant_value(Term term) const;
    /// Whether it looks a curve up at the clock's present position.
    [[nodiscard]] bool is_table_of_time(Term term) const;

    Term constant(double value);
    Term load(Probe probe);
    Term attribute(AttributeId attribute) { return load({.attribute = attribute}); }
    Term live(Probe probe);
    /// Something of the clock's, Op::index, or a world total.
    Term source(Op op);
    /// A new draw of Op::uniform or Op::normal.
    Term draw(Op op);
    Term apply(Op op, Term a, Term b = {}, Term c = {});
    Term call(std::shared_ptr<const Formula::Function> function, std::vector<Term> arguments);
    Term look_up(std::shared_ptr<const Curve> table, Term argument);
    Term aggregate(std::shared_ptr<const Aggregate> aggregate, std::vector<Term> arguments, bool is_random);
    /// Builds the term again from its leaves up. `replace` gets each original with its rebuilt form, and
    /// returns what is to stand for it.
    Term rewrite(Term term, const std::function<Term(Term, Term)>& replace);

    /// Rewinding makes the same text compile to the same draws again.
    [[nodiscard]] std::uint32_t draw_count() const { return draws_; }
    void rewind_draws(std::uint32_t count) { draws_ = count; }

    /// All terms that `outputs` need, in order. With a flag, the arguments of terms without it are left out.
    [[nodiscard]] std::vector<Term> needed_for(std::span<const Term> outputs,
                                               bool TermNode::*flag = nullptr) const;
    /// Adds everything that `outputs` read.
    void declare(std::span<const Term> outputs, Dependencies& dependencies) const;

    /// What the definitions of parameters have compiled to.
    std::map<const Node*, Term> definitions;
    /// What stands for each total that a prelude keeps, by all that a Total holds.
    std::map<std::tuple<Statistic, Members, std::vector<KindId>, Term, Term>, Term> kept_totals;
    /// How many totals the text in hand stands within.
    std::uint8_t open_totals = 0;
    std::size_t calls_compiled = 0;  ///< Of the scene's own functions.

private:
    struct NodeOrder {
        bool operator()(const TermNode& a, const TermNode& b) const;
    };

    Term intern(TermNode node);
    [[nodiscard]] std::optional<Term> shortcut(Op op, Term a, Term b, Term c) const;

    IdVector<Term, TermNode> nodes_;
    std::map<TermNode, Term, NodeOrder> known_;
    std::uint32_t draws_ = 0;
};

/// 3u² - 2u³, with u held to 0..1.
[[nodiscard]] Term smoothstep(Terms& terms, Term u);

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/expression/operation.h>
#include <meristem/framework/detail/expression/probe.h>

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

/// Names a subexpression within its Terms. A term's arguments come before it.
enum class Term : std::uint32_t {};

struct TermNode {
    Op op = Op::constant;
    std::array<Term, 3> arguments{};
    double value = 0.0;  ///< A constant, or a random draw's number.
    Probe probe{};
    /// It can change while all limbs stay the same: it reads the clock, chance or world totals.
    bool is_volatile = false;

    [[nodiscard]] std::span<const Term> inputs() const {
        return std::span(arguments).first(static_cast<std::size_t>(arity(op)));
    }
};

/// The expressions of one rule, as a graph in which constants are folded and equal terms are shared.
class Terms {
public:
    const TermNode& operator[](Term term) const { return nodes_[term]; }
    [[nodiscard]] std::optional<double> constant_value(Term term) const;

    Term constant(double value);
    Term load(const Probe& probe);
    Term attribute(AttributeId attribute) { return load({.attribute = attribute}); }
    /// Op::tick, Op::index or a world total.
    Term source(Op op);
    /// A new draw of Op::uniform or Op::normal.
    Term draw(Op op);
    Term apply(Op op, Term a, Term b = {}, Term c = {});

    /// Rewinding makes the same text compile to the same draws again.
    [[nodiscard]] std::uint32_t draw_count() const { return draws_; }
    void rewind_draws(std::uint32_t count) { draws_ = count; }

    /// All terms that `outputs` need, in order. With `volatile_only`, other terms' arguments are left out.
    [[nodiscard]] std::vector<Term> needed_for(std::span<const Term> outputs,
                                               bool volatile_only = false) const;
    /// Adds everything that `outputs` read.
    void declare(std::span<const Term> outputs, Dependencies& dependencies) const;

private:
    struct NodeOrder {
        bool operator()(const TermNode& a, const TermNode& b) const;
    };

    Term intern(const TermNode& node);
    [[nodiscard]] std::optional<Term> shortcut(Op op, Term a, Term b, Term c) const;

    IdVector<Term, TermNode> nodes_;
    std::map<TermNode, Term, NodeOrder> known_;
    std::uint32_t draws_ = 0;
};

}  // namespace meristem::detail

#include <meristem/rules/continuous/closed_form.h>

#include <map>

namespace meristem::detail {
namespace {

// The coefficients of 1, x and x²; those left out are 0.
using Polynomial = std::array<std::optional<Term>, 3>;

class Algebra {
public:
    Algebra(Terms& terms, AttributeId attribute)
        : terms_(terms), attribute_(attribute), x_(terms.attribute(attribute)) {}

    std::optional<Term> solve(Term rate) {
        const TermNode node = terms_[rate];
        if (node.op == Op::select && !terms_[node.arguments[0]].is_live) {
            const auto chosen = solve(node.arguments[1]);
            const auto other = solve(node.arguments[2]);
            if (!chosen || !other) return std::nullopt;
            return terms_.apply(Op::select, node.arguments[0], *chosen, *other);
        }
        if (node.op == Op::cubic) return solve_cubic(node.arguments[0], node.arguments[1], node.arguments[2]);
        const std::optional<Polynomial> polynomial = expand(rate);
        if (!polynomial || ((*polynomial)[0] && (*polynomial)[2])) return std::nullopt;
        return unless_resting(at_start(terms_, rate), solve_polynomial(*polynomial));
    }

private:
    Term number(double value) { return terms_.constant(value); }
    Term plus(Term a, Term b) { return terms_.apply(Op::add, a, b); }
    Term minus(Term a, Term b) { return terms_.apply(Op::subtract, a, b); }
    Term times(Term a, Term b) { return terms_.apply(Op::multiply, a, b); }
    Term over(Term a, Term b) { return terms_.apply(Op::divide, a, b); }

    Term unless_resting(Term rate, Term value) {
        return terms_.apply(Op::select, is_moving(terms_, rate, attribute_), value, x_);
    }

    std::optional<Term> solve_cubic(Term change, Term duration, Term age) {
        const Term delay = terms_[age].arguments[1];
        if (terms_[change].is_live || terms_[duration].is_live || terms_[delay].is_live) return std::nullopt;
        const Term done = minus(smoothstep(terms_, over(age, duration)),
                                smoothstep(terms_, over(at_start(terms_, age), duration)));
        return unless_resting(over(times(number(1.5), change), duration), plus(x_, times(change, done)));
    }

    Term solve_polynomial(const Polynomial& rate) {
        const Term span =
            terms_.apply(Op::duration, minus(terms_.source(Op::position), terms_.source(Op::start)));
        const Term a = rate[0].value_or(number(0));
        if (!rate[1] && !rate[2]) return plus(x_, times(a, span));
        const Term b = rate[1].value_or(number(0));
        const Term exponent = times(b, span);
        if (!rate[0] && !rate[2]) return times(x_, terms_.apply(Op::exp, exponent));
        if (!rate[2])
            return plus(x_, times(plus(a, times(b, x_)), times(span, terms_.apply(Op::exprel, exponent))));

        // Bernoulli's equation: 1/x is linear. Where that reaches 0, x has grown without bound.
        const Term decay = terms_.apply(Op::negate, exponent);
        const Term weight = times(span, terms_.apply(Op::exprel, decay));
        const Term divisor = minus(terms_.apply(Op::exp, decay), times(times(*rate[2], x_), weight));
        return over(x_, terms_.apply(Op::max, divisor, number(0)));
    }

    std::optional<Polynomial> expand(Term rate) {
        std::map<Term, Polynomial> known;
        for (const Term term : terms_.needed_for(std::span(&rate, 1), &TermNode::is_live)) {
            const TermNode node = terms_[term];
            std::optional<Polynomial> result = Polynomial{term};
            if (node.op == Op::live && node.probe.whose == Whose::own && node.probe.attribute == attribute_) {
                result = Polynomial{std::nullopt, number(1)};
            } else if (node.is_live && node.arguments.empty()) {
                result = std::nullopt;
            } else if (node.is_live) {
                result = combine(node.op, known.at(node.arguments.front()), known.at(node.arguments.back()));
            }
            if (!result) return std::nullopt;
            known[term] = *result;
        }
        return known.at(rate);
    }

    void accumulate(std::optional<Term>& sum, Term term) { sum = sum ? plus(*sum, term) : term; }

    std::optional<Polynomial> product(const Polynomial& a, const Polynomial& b) {
        Polynomial result;
        for (std::size_t i = 0; i < a.size(); ++i) {
            for (std::size_t j = 0; j < b.size(); ++j) {
                if (!a[i] || !b[j]) continue;
                if (i + j >= result.size()) return std::nullopt;
                accumulate(result[i + j], times(*a[i], *b[j]));
            }
        }
        return result;
    }

    std::optional<Polynomial> combine(Op op, const Polynomial& a, const Polynomial& b) {
        if (op == Op::multiply) return product(a, b);
        if (op == Op::divide && b[0] && !b[1] && !b[2]) return product(a, {over(number(1), *b[0])});
        if (op != Op::add && op != Op::subtract && op != Op::negate) return std::nullopt;
        Polynomial result = op == Op::negate ? Polynomial{} : a;
        for (std::size_t i = 0; i < b.size(); ++i) {
            if (b[i]) accumulate(result[i], op == Op::add ? *b[i] : terms_.apply(Op::negate, *b[i]));
        }
        return result;
    }

    Terms& terms_;
    AttributeId attribute_;
    Term x_;
};

}  // namespace

Term is_moving(Terms& terms, Term rate, AttributeId attribute) {
    const Term change = terms.apply(Op::multiply, terms.apply(Op::abs, rate),
                                    terms.apply(Op::duration, terms.source(Op::step)));
    const Term size = terms.apply(Op::abs, terms.attribute(attribute));
    const Term least = terms.apply(Op::add, terms.apply(Op::multiply, size, terms.constant(1e-14)),
                                   terms.constant(least_change));
    return terms.apply(Op::less, least, change);
}

std::optional<Term> closed_form(Terms& terms, Term rate, AttributeId attribute) {
    return Algebra(terms, attribute).solve(rate);
}

Term at_start(Terms& terms, Term term) {
    return terms.rewrite(term, [&](Term original, Term rebuilt) {
        if (terms[original].op == Op::position) return terms.source(Op::start);
        return terms[original].op == Op::live ? terms.load(terms[original].probe) : rebuilt;
    });
}

}  // namespace meristem::detail

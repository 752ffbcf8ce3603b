#include <meristem/rules/continuous/closed_form.h>
#include <meristem/rules/continuous/law.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

bool is_comparison(Op op) {
    return op >= Op::less && op <= Op::not_equal;
}

// Turns terms as stated, which read attributes, into terms that know which of those are changing.
class Lifter {
public:
    Lifter(const Equations& equations, std::span<const RuleId> rules, const SpeciesModel& species,
           Terms& terms)
        : species_(species), terms_(terms) {
        for (const Statement& statement : equations.statements) {
            changing_anywhere_.insert(statement.attribute);
            if (statement.follows) followed_anywhere_.insert(statement.attribute);
            if (std::ranges::find(rules, statement.rule) == rules.end()) continue;
            std::vector<const Statement*>& same = statements[statement.attribute];
            if (!same.empty() && (statement.follows || same.front()->follows)) {
                fail(statement,
                     fmt::format(
                         "is also changed by rule '{}', but one that follows a formula can have no other",
                         species.rules[same.front()->rule].name));
            }
            same.push_back(&statement);
        }
    }

    std::map<AttributeId, std::vector<const Statement*>> statements;
    /// The comparisons that were held, as stated and as lifted.
    std::map<Term, Term> held;

    Term lift(Term term, bool hold_comparisons = false) {
        return terms_.rewrite(term, [&](Term original, Term rebuilt) {
            const TermNode node = terms_[original];
            if (node.op == Op::load && node.probe.quantity == Quantity::attribute)
                return lift_load(original, node.probe);
            if (!hold_comparisons || !is_comparison(node.op) || !terms_[rebuilt].is_live) return rebuilt;
            held[original] = rebuilt;
            return at_start(terms_, original);
        });
    }

    Term rate(AttributeId attribute, const std::function<Term(Term)>& prepare) {
        std::optional<Term> sum;
        for (const Statement* statement : statements.at(attribute)) {
            const Term part =
                prepare(terms_.apply(Op::select, statement->guard, statement->value, terms_.constant(0)));
            sum = sum ? terms_.apply(Op::add, *sum, part) : part;
        }
        return sum.value();
    }

    Term followed(AttributeId attribute) {
        if (const auto known = followed_.find(attribute); known != followed_.end()) return known->second;
        const Statement& statement = *statements.at(attribute).front();
        if (!in_progress_.insert(attribute).second)
            fail(statement, "follows a formula that depends on it; use 'rate' instead");
        const Term value = lift(statement.value);
        for (const Term term : terms_.needed_for(std::span(&value, 1))) {
            if (terms_[term].op == Op::live && terms_[term].probe.whose != Whose::own &&
                followed_anywhere_.contains(terms_[term].probe.attribute)) {
                fail(statement,
                     "follows a relative's followed attribute; pass such values along with a gather or "
                     "distribute rule");
            }
        }
        const Term guard = at_start(terms_, statement.guard);
        return followed_[attribute] = terms_.apply(Op::select, guard, value, terms_.attribute(attribute));
    }

private:
    [[noreturn]] void fail(const Statement& statement, const std::string& cause) const {
        throw InvalidInput(
            species_.rules[statement.rule].where,
            fmt::format("'{}' {}", species_.kinds.attribute_names()[statement.attribute], cause));
    }

    Term lift_load(Term load, const Probe& probe) {
        if (probe.whose != Whose::own)
            return changing_anywhere_.contains(probe.attribute) ? terms_.live(probe) : load;
        const auto own = statements.find(probe.attribute);
        if (own == statements.end()) return load;
        return own->second.front()->follows ? followed(probe.attribute) : terms_.live(probe);
    }

    const SpeciesModel& species_;
    Terms& terms_;
    std::set<AttributeId> changing_anywhere_;
    std::set<AttributeId> followed_anywhere_;
    std::set<AttributeId> in_progress_;
    std::map<AttributeId, Term> followed_;
};

struct Solved {
    std::vector<Variable> variables;
    std::vector<Term> terms;
};

class LawCompiler {
public:
    LawCompiler(Law& law, const Equations& equations, std::span<const RuleId> rules,
                const SpeciesModel& species, Terms& terms)
        : law_(law), terms_(terms), lifter_(equations, rules, species, terms) {
        law_.acts = terms_.constant(0);
        for (const auto& [attribute, statements] : lifter_.statements) {
            const std::size_t switches = lifter_.held.size();
            add_variable(attribute, statements);
            if (lifter_.held.size() == switches) continue;
            const auto is_guarded = [this](const Statement* statement) {
                return !terms_.constant_value(statement->guard);
            };
            const auto guarded = std::ranges::find_if(statements, is_guarded);
            law_.switching_rule = (guarded != statements.end() ? *guarded : statements.back())->rule;
        }
        for (const EventStatement& event : equations.events) {
            if (std::ranges::find(rules, event.rule) != rules.end()) add_event(event);
        }
        add_switches();
        build_tape();
        build_whole_tick();
    }

private:
    void also_acts_if(Term condition) { law_.acts = terms_.apply(Op::logical_or, law_.acts, condition); }

    void add_variable(AttributeId attribute, const std::vector<const Statement*>& statements) {
        Variable variable{attribute, {}};
        for (const Statement* statement : statements) {
            variable.rules.push_back(statement->rule);
            law_.reads.insert(law_.reads.end(),
                              {statement->value, statement->guard, terms_.attribute(attribute)});
        }
        const auto add = [&](Solved& solved, Term term) {
            solved.variables.push_back(variable);
            solved.terms.push_back(term);
        };
        if (const Statement& first = *statements.front(); first.follows) {
            add(followed_, lifter_.followed(attribute));
            lifter_.lift(first.guard, true);
            const Term differs = terms_.apply(Op::not_equal, first.value, terms_.attribute(attribute));
            return also_acts_if(terms_.apply(Op::logical_and, first.guard, differs));
        }
        also_acts_if(
            is_moving(terms_, lifter_.rate(attribute, [](Term stated) { return stated; }), attribute));
        const Term rate = lifter_.rate(attribute, [this](Term stated) { return lifter_.lift(stated, true); });
        if (const auto solution = closed_form(terms_, rate, attribute)) return add(closed_, *solution);
        add(integrated_,
            terms_.apply(Op::select, is_moving(terms_, rate, attribute), rate, terms_.constant(0)));
    }

    void add_event(const EventStatement& event) {
        const Term stated = terms_.apply(Op::logical_and, event.when, event.may_act);
        also_acts_if(stated);
        law_.reads.insert(law_.reads.end(), {event.when, event.may_act});
        const Term when = lifter_.lift(event.when);
        const auto is_passing_equality = [this](Term term) {
            return terms_[term].op == Op::equal && terms_[term].is_live;
        };
        const bool bars = event.barred_until &&
                          std::ranges::any_of(terms_.needed_for(std::span(&when, 1)), is_passing_equality);
        Term condition = lifter_.lift(stated);
        if (bars) {
            const Term now = terms_.apply(Op::add, terms_.source(Op::position), terms_.constant(1));
            condition = terms_.apply(Op::logical_and, condition,
                                     terms_.apply(Op::less, terms_.attribute(*event.barred_until), now));
        }
        law_.events.push_back(&event);
        law_.bars.push_back(bars);
        conditions_.push_back(condition);
    }

    void add_switches() {
        Term switched = terms_.constant(0);
        for (const auto& [stated, lifted] : lifter_.held) {
            switched = terms_.apply(Op::logical_or, switched,
                                    terms_.apply(Op::not_equal, lifted, at_start(terms_, stated)));
            // Over a stretch of time, this is certainly false only if the comparison keeps one value.
            also_acts_if(terms_.apply(Op::not_equal, stated, stated));
        }
        law_.has_conditions = !conditions_.empty() || !lifter_.held.empty();
        conditions_.push_back(switched);
    }

    void build_tape() {
        std::vector<Term> all = conditions_;
        for (const Solved* solved : {&closed_, &integrated_, &followed_}) {
            law_.variables.insert(law_.variables.end(), solved->variables.begin(), solved->variables.end());
            all.insert(all.end(), solved->terms.begin(), solved->terms.end());
        }
        law_.tape = Tape(terms_, all);
        law_.breaks = TableBreaks(terms_, all);
        law_.closed = law_.tape.section(terms_, closed_.terms);
        law_.rates = law_.tape.section(terms_, integrated_.terms);
        law_.followed = law_.tape.section(terms_, followed_.terms);
        law_.conditions = law_.tape.section(terms_, conditions_);
    }

    void build_whole_tick() {
        bool is_plain = !law_.has_conditions && integrated_.terms.empty();
        for (const Term term : terms_.needed_for(law_.reads)) {
            const TermNode& node = terms_[term];
            const bool is_own =
                node.probe.whose == Whose::own &&
                (node.probe.quantity == Quantity::attribute || node.probe.quantity == Quantity::birth_tick);
            law_.reads_only_itself = law_.reads_only_itself && is_own;
            is_plain = is_plain && !is_draw(node);
        }
        const auto is_relative = [](const Tape::Link& link) { return link.probe.whose != Whose::own; };
        if (!is_plain || std::ranges::any_of(law_.tape.links(), is_relative)) return;
        std::vector<Term> outputs = closed_.terms;
        for (const Term value : followed_.terms) {
            outputs.push_back(terms_.rewrite(value, [this](Term original, Term rebuilt) {
                return terms_[original].op == Op::live
                           ? closed_.terms[law_.find_variable(terms_[original].probe.attribute).value()]
                           : rebuilt;
            }));
        }
        law_.whole_tick = Program(terms_, outputs);
    }

    Law& law_;
    Terms& terms_;
    Lifter lifter_;
    Solved closed_;
    Solved integrated_;
    Solved followed_;
    std::vector<Term> conditions_;
};

}  // namespace

Law::Law(const Equations& equations, std::span<const RuleId> rules, const SpeciesModel& species,
         Terms& terms) {
    const LawCompiler compiler(*this, equations, rules, species, terms);
}

std::optional<std::size_t> Law::find_variable(AttributeId attribute) const {
    const auto found = std::ranges::find(variables, attribute, &Variable::attribute);
    if (found == variables.end()) return std::nullopt;
    return static_cast<std::size_t>(found - variables.begin());
}

}  // namespace meristem::detail

#include <meristem/rules/continuous/held_values.h>

namespace meristem::detail {
namespace {

std::vector<Term> followed_terms(const Equations& equations) {
    std::vector<Term> roots;
    for (const Statement& statement : equations.statements)
        roots.insert(roots.end(), {statement.value, statement.guard});
    for (const EventStatement& event : equations.events)
        roots.insert(roots.end(), {event.when, event.may_act});
    return equations.terms.needed_for(roots);
}

bool is_changed_by(const Equations& equations, const Dependencies& reads, const KindTable& kinds) {
    return std::ranges::any_of(equations.statements, [&](const Statement& statement) {
        const auto shapes = [&](const KindEntry& kind) {
            return kind.fields[statement.attribute].affects() == Affects::shape;
        };
        const bool changes_look = std::ranges::any_of(kinds.kinds(), shapes);
        return std::ranges::any_of(reads.topics, [&](const auto& read) {
            return read.first == topic_of(statement.attribute) || (read.first == Topic::look && changes_look);
        });
    });
}

}  // namespace

void check_formulas_over_children(const Equations& equations, const SpeciesModel& species) {
    for (const Term term : followed_terms(equations)) {
        if (equations.terms[term].op != Op::aggregate) continue;
        Dependencies reads;
        equations.terms.declare(std::span(&term, 1), reads);
        if (equations.terms[term].is_live || is_changed_by(equations, reads, species.kinds))
            throw InvalidInput(
                "a continuous rule cannot follow a formula over children that changes within a tick; "
                "have an attribute 'follow' the formula, and write sum(children.NAME)");
    }
}

void warn_of_held_values(const Equations& equations, const SpeciesModel& species, RuleId lead) {
    const auto complain = [](const Location& where, const std::string& what) {
        warn(where,
             what +
                 " is worked out once a tick, but changes within it, so the result depends on dt; if that "
                 "is meant, have an if-then rule set an attribute to it, and read that");
    };
    for (const RuleId prelude : species.rules[lead].preludes) {
        const RuleEntry& helper = species.rules[prelude];
        if (helper.dependencies.forecast || is_changed_by(equations, helper.dependencies, species.kinds) ||
            !equations.events.empty())
            complain(helper.where, "this rule's total or 'take'");
    }
    Dependencies areas;
    for (const Term term : followed_terms(equations)) {
        if (equations.terms[term].probe.quantity == Quantity::leaf_area) areas.add(Topic::look, Whose::own);
    }
    if (is_changed_by(equations, areas, species.kinds)) complain(species.rules[lead].where, "leaf_area");
}

}  // namespace meristem::detail

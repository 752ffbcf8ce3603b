#include <meristem/framework/detail/engine/forecast.h>
#include <meristem/rules/continuous/held_values.h>
#include <meristem/rules/continuous/scheduler.h>
#include <meristem/rules/continuous/system.h>

#include <algorithm>

namespace meristem::detail {
namespace {

const EquationSystem* system_at(const SpeciesModel& model, RuleId rule) {
    return dynamic_cast<const EquationSystem*>(model.rules[rule].rule.get());
}

RuleId find_lead(const RuleDraft& draft) {
    RuleId lead = draft.rule;
    draft.model.rules.for_each_id([&](RuleId rule) {
        if (system_at(draft.model, rule) != nullptr) lead = rule;
    });
    return lead;
}

bool contains(const Terms& terms, std::span<const Term> roots,
              const std::function<bool(const TermNode&)>& matches) {
    return std::ranges::any_of(terms.needed_for(roots), [&](Term term) { return matches(terms[term]); });
}

}  // namespace

EquationSystem::EquationSystem(Equations equations, const SpeciesModel& species)
    : equations_(std::move(equations)) {
    Terms terms = equations_.terms;
    Term acts = terms.constant(0);
    std::map<std::vector<RuleId>, std::shared_ptr<const Law>> by_rules;
    species.kinds.kinds().for_each_id([&](KindId kind) {
        std::vector<RuleId> rules;
        for (const auto& [rule, kinds] : equations_.kinds) {
            const auto is_base = [&](KindId covered) { return species.kinds.extends(kind, covered); };
            if (std::ranges::any_of(kinds, is_base)) rules.push_back(rule);
        }
        std::shared_ptr<const Law>& law = by_rules[rules];
        if (!law && !rules.empty()) law = std::make_shared<const Law>(equations_, rules, species, terms);
        laws_.push_back(law);
        if (!law) return;
        const Term is_kind = terms.load({.quantity = Quantity::is_kind, .kind = kind});
        acts = terms.apply(Op::logical_or, acts, terms.apply(Op::logical_and, is_kind, law->acts));
    });
    terms.declare(std::span(&acts, 1), dependencies_);
    for (const auto& [rules, law] : by_rules) {
        if (!law) continue;
        terms.declare(law->reads, dependencies_);
        for (const Tape::Link& link : law->tape.links())
            is_coupled_ = is_coupled_ || link.probe.whose != Whose::own;
    }
    Dependencies of_all = dependencies_;
    for (const EventStatement& event : equations_.events) {
        if (event.effect.action) terms.declare(event.effect.action->terms(), of_all);
    }
    reads_ranks_ =
        std::ranges::any_of(of_all.topics, [](const auto& read) { return read.first == Topic::rank; });
    dependencies_.forecast = expression_forecast(terms, acts, Span::whole_tick);
    dependencies_.visits_newborn = true;
    dependencies_.flows = true;
    dependencies_.credits_others = true;
    dependencies_.runs_at_planting = true;
}

const Law* EquationSystem::law(KindId kind, const KindTable& kinds) const {
    // A kind that was added after the last continuous rule goes by its base.
    while (kind >= laws_.next_id()) kind = kinds[kind].base.value();
    return laws_[kind].get();
}

void EquationSystem::run(Pass& pass) const {
    solve_tick(*this, pass.state());
}

EquationBuilder::EquationBuilder(RuleDraft& draft)
    : draft_(draft),
      lead_(find_lead(draft)),
      equations_(lead_ == draft.rule ? Equations{} : system_at(draft.model, lead_)->equations()),
      scope_(draft.scope(equations_.terms)),
      guard_(equations_.terms.constant(1)) {
    equations_.event_count = draft.model.kinds.declare_internal("count of events");
}

void EquationBuilder::set_guard(Term guard) {
    guard_ = equations_.terms.apply(Op::not_equal, guard, equations_.terms.constant(0));
}

void EquationBuilder::add_rate(AttributeId attribute, Term rate) {
    is_empty_ = false;
    equations_.statements.push_back({draft_.rule, attribute, rate, guard_});
}

void EquationBuilder::add_follow(AttributeId attribute, Term value) {
    is_empty_ = false;
    equations_.statements.push_back({draft_.rule, attribute, value, guard_, true});
}

void EquationBuilder::add_event(Term when, std::optional<Term> rate, EventEffect effect) {
    is_empty_ = false;
    Terms& terms = equations_.terms;
    const std::string number = std::to_string(equations_.events.size());
    const Term always = terms.constant(1);
    EventStatement event{
        draft_.rule, terms.apply(Op::logical_and, guard_, when), always, std::move(effect), {}, true, true};
    if (event.effect.action) {
        const auto reads = [&](Whose whose) {
            return contains(terms, event.effect.action->terms(),
                            [whose](const TermNode& node) { return node.probe.whose == whose; });
        };
        event.may_act = event.effect.action->may_act();
        event.reads_parent = reads(Whose::parent);
        event.reads_children = reads(Whose::next) || reads(Whose::children);
    }
    if (rate) {
        // Its next draws come with its next event, so one that happens to do nothing must still happen.
        if (contains(terms, std::span(&event.may_act, 1), is_draw)) event.may_act = always;
        const AttributeId hazard = draft_.hidden_attribute("hazard " + number);
        equations_.hazards.push_back(hazard);
        const Term armed = terms.apply(Op::not_equal, terms.apply(Op::logical_and, event.when, event.may_act),
                                       terms.constant(0));
        equations_.statements.push_back(
            {draft_.rule, hazard, terms.apply(Op::max, *rate, terms.constant(0)), armed});
        const Term survival = terms.apply(Op::subtract, always, terms.draw(Op::uniform));
        event.when = terms.apply(Op::less, terms.apply(Op::negate, terms.apply(Op::log, survival)),
                                 terms.attribute(hazard));
    } else if (contains(terms, std::span(&event.when, 1),
                        [](const TermNode& node) { return node.op == Op::equal; })) {
        event.barred_until = draft_.hidden_attribute("bar " + number);
        event.bars_offspring = !contains(terms, std::span(&event.when, 1), [](const TermNode& node) {
            return node.probe.quantity == Quantity::birth_tick;
        });
    }
    equations_.events.push_back(std::move(event));
}

std::shared_ptr<const Rule> EquationBuilder::finish() {
    if (is_empty_) throw InvalidInput("this does nothing; it needs one of: rate, follow, events");
    SpeciesModel& model = draft_.model;
    equations_.kinds[draft_.rule] = draft_.kinds();
    draft_.merged_into = {lead_, draft_.kinds()};
    check_formulas_over_children(equations_, model);
    const auto system = std::make_shared<const EquationSystem>(std::move(equations_), model);
    draft_.once_preludes_are_in = [system, &model, lead = lead_] {
        warn_of_held_values(system->equations(), model, lead);
    };
    model.rules[lead_].kinds.clear();
    model.kinds.kinds().for_each_id([&](KindId kind) {
        if (system->law(kind, model.kinds) != nullptr) model.rules[lead_].kinds.push_back(kind);
    });
    if (lead_ == draft_.rule) return system;
    model.install(lead_, system);
    return draft_.without_pass();
}

}  // namespace meristem::detail

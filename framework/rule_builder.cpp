#include <meristem/framework/detail/engine/bound_program.h>
#include <meristem/framework/detail/engine/rule_draft.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/rule_builder.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem {
namespace {

using detail::Op;
using detail::Quantity;
using detail::RuleDraft;
using detail::Term;

class BatchRule final : public Rule {
public:
    BatchRule(detail::Dependencies dependencies, std::function<void(Batch&)> run)
        : dependencies_(std::move(dependencies)), run_(std::move(run)) {}

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }
    void run(Pass& pass) const override {
        Batch batch(pass);
        run_(batch);
    }

private:
    detail::Dependencies dependencies_;
    std::function<void(Batch&)> run_;
};

const detail::Scope& users_scope(RuleDraft& draft) {
    if (!draft.users_scope) draft.users_scope = draft.scope(*draft.terms);
    return *draft.users_scope;
}

Term term_of(const Formula& formula, RuleDraft& draft) {
    return formula.compile(users_scope(draft));
}

detail::Scope with_names(detail::Scope scope, const FormulaNames& names, RuleDraft& draft) {
    for (const auto& [name, formula] : names) scope.define(name, term_of(formula, draft));
    return scope;
}

const std::vector<Term>& outputs_of(const BoundFormulas& formulas, const RuleDraft& draft) {
    if (formulas.bound().terms.lock() != draft.terms)
        throw InvalidInput("these formulas were bound for another rule or species");
    return formulas.bound().outputs;
}

}  // namespace

AttributeId RuleBuilder::attribute(const std::string& name) {
    return draft_->attribute(name);
}

std::optional<AttributeId> RuleBuilder::find_attribute(const std::string& name) const {
    return draft_->model.kinds.find_attribute(name);
}

bool RuleBuilder::is_in_all_kinds(AttributeId attribute) const {
    return draft_->model.kinds.having({attribute}, draft_->kinds()).size() == draft_->kinds().size();
}

AttributeId RuleBuilder::hidden_attribute(const std::string& purpose) {
    return draft_->hidden_attribute(purpose);
}

AttributeId RuleBuilder::hidden_setting(const std::string& purpose, double initial) {
    return draft_->model.kinds.declare_setting_used(purpose + " of " + draft_->entry().name, initial);
}

Formula RuleBuilder::resolve(const Formula& formula, const FormulaNames& names) {
    return {draft_->terms, formula.compile(with_names(users_scope(*draft_), names, *draft_))};
}

Formula RuleBuilder::resolve_among(const Formula& condition, const Formula& eligible) {
    return {draft_->terms, condition.compile(users_scope(*draft_), term_of(eligible, *draft_))};
}

void RuleBuilder::for_whole_plant() {
    if (draft_->users_scope) throw InvalidInput("for_whole_plant has to come before any formula");
    draft_->dependencies.is_for_plant = true;
}

PlantVariableId RuleBuilder::plant_variable(const std::string& name) const {
    return draft_->model.kinds.plant_variable(name);
}

std::optional<PlantVariableId> RuleBuilder::find_plant_variable(const std::string& name) const {
    return draft_->model.kinds.find_plant_variable(name);
}

Formula RuleBuilder::resolve_for_copies(const Formula& formula) {
    return {draft_->terms, formula.compile(users_scope(*draft_).with_index())};
}

Formula RuleBuilder::own(const std::string& text, const FormulaNames& names) {
    return {draft_->terms,
            Formula(text).compile(with_names(draft_->plain_scope(*draft_->terms), names, *draft_))};
}

Formula RuleBuilder::value_of(AttributeId attribute, Whose whose) {
    return {draft_->terms, draft_->terms->load({.whose = whose, .attribute = attribute})};
}

Formula RuleBuilder::largest_of(AttributeId attribute, Whose whose) {
    return {
        draft_->terms,
        draft_->terms->load({.whose = whose, .attribute = attribute, .reduction = detail::Reduction::max})};
}

std::array<Formula, 3> RuleBuilder::tip_of(Whose whose) {
    const auto along = [&](Quantity axis) {
        return Formula(draft_->terms, draft_->terms->load({.quantity = axis, .whose = whose}));
    };
    return {along(Quantity::x), along(Quantity::y), along(Quantity::z)};
}

Formula RuleBuilder::is_covered(Whose whose) {
    detail::Terms& terms = *draft_->terms;
    Term covered = terms.constant(0);
    for (const KindId kind : draft_->kinds())
        covered = terms.apply(Op::logical_or, covered,
                              terms.load({.quantity = Quantity::is_kind, .whose = whose, .kind = kind}));
    return {draft_->terms, covered};
}

Formula RuleBuilder::differs(const Formula& first, const Formula& second) {
    const Term resolved_first = term_of(first, *draft_);
    return {draft_->terms, draft_->terms->apply(Op::not_equal, resolved_first, term_of(second, *draft_))};
}

Formula RuleBuilder::input(std::size_t number) {
    return {draft_->terms, draft_->terms->live({.attribute = static_cast<AttributeId>(number)})};
}

Formula RuleBuilder::with_inputs(const Formula& formula, std::span<const AttributeId> attributes) {
    const auto replace = [&](Term original, Term rebuilt) {
        const detail::TermNode& node = (*draft_->terms)[original];
        const auto place = std::ranges::find(attributes, node.probe.attribute);
        const bool is_replaced = node.op == Op::load && node.probe.quantity == Quantity::attribute &&
                                 node.probe.whose == Whose::own && place != attributes.end();
        return is_replaced ? term_of(input(static_cast<std::size_t>(place - attributes.begin())), *draft_)
                           : rebuilt;
    };
    return {draft_->terms, draft_->terms->rewrite(term_of(formula, *draft_), replace)};
}

BoundFormulas RuleBuilder::bind(std::span<const Formula> formulas) {
    const detail::Terms& terms = *draft_->terms;
    auto bound = std::make_shared<detail::BoundProgram>();
    for (const Formula& formula : formulas) bound->outputs.push_back(term_of(formula, *draft_));
    bound->program = detail::Program(terms, bound->outputs);
    bound->breaks = detail::TableBreaks(terms, bound->outputs);
    for (const Term term : terms.needed_for(bound->outputs)) {
        if (terms[term].op == Op::live)
            bound->input_count =
                std::max(bound->input_count, detail::index_of(terms[term].probe.attribute) + 1);
    }
    bound->terms = draft_->terms;
    return BoundFormulas(std::move(bound));
}

std::optional<double> RuleBuilder::constant(const Formula& formula) {
    return draft_->terms->constant_value(term_of(formula, *draft_));
}

bool RuleBuilder::changes_by_itself(const Formula& formula) {
    return (*draft_->terms)[term_of(formula, *draft_)].is_volatile;
}

bool RuleBuilder::changes_within_tick(const Formula& formula) {
    return (*draft_->terms)[term_of(formula, *draft_)].is_live;
}

bool RuleBuilder::reads_relatives(const Formula& formula) {
    const Term term = term_of(formula, *draft_);
    detail::Dependencies read;
    draft_->terms->declare(std::span(&term, 1), read);
    return std::ranges::any_of(read.topics, [](const auto& topic) { return topic.second != Whose::own; });
}

void RuleBuilder::check_can_take(AttributeId attribute, const Formula& value) {
    const detail::Scope& scope = users_scope(*draft_);
    scope.warn_if_impossible({attribute, term_of(value, *draft_)}, scope.subjects(), draft_->entry().where);
}

void RuleBuilder::check_can_hold(const Formula& condition) {
    const detail::TermNode& node = (*draft_->terms)[term_of(condition, *draft_)];
    const detail::KindTable& kinds = draft_->model.kinds;
    if (node.op != Op::load || node.probe.quantity != Quantity::is_kind || node.probe.whose != Whose::own)
        return;
    if (std::ranges::none_of(draft_->kinds(),
                             [&](KindId kind) { return kinds.extends(kind, node.probe.kind); }))
        throw InvalidInput(fmt::format("the rule looks for '{}', so 'for' has to name that too",
                                       kinds[node.probe.kind].name));
}

Reads RuleBuilder::reads() {
    return {draft_->dependencies, draft_->model.kinds};
}

void RuleBuilder::depends_on(AttributeId attribute, Whose whose) {
    draft_->dependencies.add(detail::topic_of(attribute), whose);
}

void RuleBuilder::depends_on(const BoundFormulas& formulas) {
    const std::vector<Term>& outputs = outputs_of(formulas, *draft_);
    draft_->terms->declare(outputs, draft_->dependencies);
    for (const Term output : outputs) {
        if ((*draft_->terms)[output].is_volatile) draft_->changes_by_itself = true;
    }
}

void RuleBuilder::depends_on_world() {
    draft_->dependencies.declared = true;
    draft_->changes_by_itself = true;
}

void RuleBuilder::acts_only_when(const Formula& condition) {
    const BoundFormulas bound = bind({condition});
    depends_on(bound);
    draft_->wakes_when = {bound.bound().outputs.front(), detail::Span::end_of_tick};
}

// Bounded over a stretch of time, `f != f` is surely 0 only if f has one value throughout. The rule has to
// run in any tick in which it may not be, and in the one after.
void RuleBuilder::rests_until_changed(const BoundFormulas& formulas) {
    depends_on(formulas);
    detail::Terms& terms = *draft_->terms;
    Term changes = terms.constant(0);
    for (const Term formula : outputs_of(formulas, *draft_)) {
        if (terms[formula].is_volatile)
            changes = terms.apply(Op::logical_or, changes, terms.apply(Op::not_equal, formula, formula));
    }
    draft_->wakes_when = {changes, detail::Span::two_ticks};
}

void RuleBuilder::run_at_planting() {
    draft_->dependencies.runs_at_planting = true;
}

void RuleBuilder::run_in_continuous_time() {
    draft_->dependencies.flows = true;
}

void RuleBuilder::dilute_by_growth(AttributeId concentration, const Formula& is_fixed) {
    const Term fixed = term_of(is_fixed, *draft_);
    const bool is_never_fixed = draft_->terms->constant_value(fixed) == 0.0;
    draft_->model.concentrations[concentration].push_back(
        {draft_->rule,
         is_never_fixed ? nullptr : std::make_shared<const detail::Program>(*draft_->terms, fixed)});
}

std::shared_ptr<const Rule> RuleBuilder::finish(std::function<void(Batch&)> run) {
    if (!run) throw InvalidInput("the rule's function is empty");
    detail::Dependencies dependencies = draft_->dependencies;
    dependencies.required = draft_->used;
    // A rule has one forecast, and declared ages, times and totals need their own.
    const bool has_thresholds =
        !dependencies.ages.empty() || !dependencies.times.empty() || dependencies.world_totals;
    if (const auto& wakes = draft_->wakes_when; draft_->changes_by_itself && wakes && !has_thresholds) {
        dependencies.forecast = expression_forecast(*draft_->terms, wakes->first, wakes->second);
    } else if (draft_->changes_by_itself) {
        dependencies.everything = true;
    }
    return std::make_shared<const BatchRule>(std::move(dependencies), std::move(run));
}

void RuleBuilder::needs_system(const std::string& name, const std::string& example) {
    const auto& surroundings = draft_->model.parameters.surroundings;
    if (surroundings && !surroundings->systems.contains(name))
        throw InvalidInput(fmt::format(
            "this rule needs the key '{0}' at the top of the scene, as in '{0}: {1}'", name, example));
    draft_->model.kinds.system_values_read.insert(name);
}

std::shared_ptr<const Rule> RuleBuilder::leave_to_system(std::any request) {
    draft_->entry().request = std::move(request);
    draft_->entry().request_kinds = draft_->kinds();
    return draft_->without_pass();
}

}  // namespace meristem

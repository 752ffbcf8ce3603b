#include <meristem/framework/detail/base/lane_filter.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/framework/detail/scene/take_reader.h>
#include <meristem/rules/if_then/if_then.h>
#include <meristem/rules/if_then/register.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// Moves the limbs that meet the condition to `workspace.chosen`, and the others to `rest`, if it is wanted.
void choose(const Program& condition, PassState& pass, std::span<const Slot> slots, std::vector<Slot>* rest) {
    pass.workspace.chosen.clear();
    condition.run(
        pass.frame, {.slots = slots, .rise = true}, pass.workspace.registers,
        [&](const Program::Batch& batch) {
            const std::span<const Slot> lanes = slots.subspan(batch.first, batch.size);
            const bool all_hold = count_ones(batch[0]) == batch.size;
            if (const auto lane = all_hold ? std::nullopt : find_nan(batch[0])) {
                throw InvalidInput("its condition meets a NaN on " + pass.plant.describe(lanes[*lane]));
            }
            const std::size_t holding = all_hold ? batch.size : count_nonzero(batch[0]);
            append_where(lanes, batch[0], holding, pass.workspace.chosen);
            if (rest != nullptr) append_where(lanes, batch[0], holding, *rest, false);
        });
}

bool reads_structure_alone(const Terms& terms, Term condition) {
    Dependencies read;
    terms.declare(std::span(&condition, 1), read);
    return !terms[condition].is_volatile && read.plant_variables.empty() &&
           std::ranges::all_of(terms.needed_for(std::span(&condition, 1)),
                               [&](Term term) { return terms[term].op != Op::step; }) &&
           std::ranges::all_of(read.topics, [](const auto& topic) { return topic.first < Topic::pose; });
}

bool all_known_to_pass(PassState& pass, std::span<const Slot> slots) {
    Agenda& agenda = pass.agenda;
    if (std::exchange(agenda.passing_version, pass.plant.structure_version()) !=
        pass.plant.structure_version())
        agenda.passing.clear();
    return SlotBatch::rising(slots).is_run && agenda.passing.contains(SlotRun{slots.front(), slots.size()});
}

}  // namespace

void IfThen::describe(RuleType<IfThen>& type) {
    type.let_key();
    type.key("when", "The condition; always true if left out");
    type.key("set", "New values for attributes");
    type.key("become", "The kind that the limb changes to");
    type.key("split", "Pieces to cut from the limb's upper end");
    type.key("sprout", "New children");
    type.key("insert", "New limbs between the limb and its parent");
    type.key("remove", "branch, limb or children; or plant, in a rule for the whole plant");
    type.key("cut", "The share of its length that the limb keeps when it is pruned");
    type.key("detach", "branch or children, to live on as plants of their own");
    type.key("else", "Cases for the limbs that fail the condition");
}

IfThen::IfThen(const RuleSettings& settings) {
    const RuleSource& source = settings.source();
    dependencies_.is_for_plant = source.is_for_plant;
    Terms terms;
    add_cases(source.node, source.scope(terms, dependencies_.required));

    Term acts = terms.constant(0);
    for (std::size_t left = cases_.size(); left > 0; --left) {
        const auto* next = &cases_[left - 1];
        acts = terms.apply(Op::select, next->when, next->action.may_act(), acts);
        // What an action alone reads cannot wake the rule, but world totals put it in order wherever they
        // are.
        Dependencies of_action;
        terms.declare(next->action.terms(), of_action);
        dependencies_.world_totals = dependencies_.world_totals || of_action.world_totals;
    }
    terms.declare(std::span(&acts, 1), dependencies_);
    remembers_outcomes_ = cases_.size() == 1 && reads_structure_alone(terms, cases_.front().when);
    if (terms[acts].is_volatile) dependencies_.forecast = expression_forecast(terms, acts);
}

void IfThen::add_cases(const Node& node, const Scope& outer) {
    if (!cases_.empty() && !cases_.back().condition)
        node.fail("this case is never reached: the one before it has no 'when'");
    const Scope scope = outer.with_let(node);
    const Node* when = node.find("when");
    const Node* take = node.find("take");
    Terms& terms = scope.terms();
    Term term = when != nullptr ? scope.compile(*when) : terms.constant(1);
    if (take != nullptr) {
        for (const Case& earlier : cases_)
            term = terms.apply(Op::logical_and, terms.apply(Op::logical_not, earlier.when), term);
        term = at_place(take->where, [&] { return scope.take(term, read_take(*take)); });
    }
    const auto condition =
        when != nullptr || take != nullptr ? std::optional(Program(terms, term)) : std::nullopt;
    cases_.push_back({term, condition, Action(node, scope, dependencies_.required)});

    const Node* others = node.find("else");
    if (others == nullptr) return;
    std::vector<std::string> keys = Action::keys();
    keys.insert(keys.end(), {"let", "when", "take", "else"});
    for (const Node* other : others->one_or_more()) {
        allow_keys(*other, "an else case", keys);
        add_cases(*other, scope);
    }
}

void IfThen::declare(Reads& reads) const {
    reads.dependencies() = dependencies_;
}

// A stretch at a time keeps the lists in the cache. Several cases would then queue their edits in another
// order, and threads need all the limbs at once.
void IfThen::run(Pass& pass) const {
    constexpr std::size_t stretch = 2048;
    PassState& state = pass.state();
    if (cases_.size() > 1 || !cases_.front().action.is_light()) return run_cases(state, state.slots);
    for (std::size_t first = 0; first < state.slots.size(); first += stretch)
        run_cases(state, state.slots.subspan(first, std::min(stretch, state.slots.size() - first)));
}

void IfThen::run_cases(PassState& state, std::span<const Slot> left) const {
    Workspace& workspace = state.workspace;
    std::vector<Slot> rest;
    for (const Case& next : cases_) {
        std::span<const Slot> chosen = left;
        const bool remembers = remembers_outcomes_ && left.size() >= Program::batch_size;
        if (next.condition && !(remembers && all_known_to_pass(state, left))) {
            rest.clear();
            choose(*next.condition, state, left, &next == &cases_.back() ? nullptr : &rest);
            std::swap(rest, workspace.rest);
            left = workspace.rest;
            chosen = workspace.chosen;
            if (remembers) state.agenda.passing.insert(chosen);
        }
        if (chosen.empty()) continue;
        next.action.queue(state, chosen);
        state.agenda.fired += workspace.acted.size();
        // With a forecast, that decides who is tried again.
        if (!dependencies_.forecast) state.keep_awake(workspace.acted);
    }
}

void add_if_then(Registry& registry) {
    registry.add_rule<IfThen>("if-then");
}

}  // namespace meristem::detail

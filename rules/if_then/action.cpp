#include <meristem/framework/detail/base/lane_filter.h>
#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/rules/if_then/action.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace meristem::detail {
namespace {

Term read_kept_share(const Node& node, const Scope& scope) {
    if (same_but_for_case(node.scalar, "true") || same_but_for_case(node.scalar, "false"))
        node.fail("'cut' takes the share of its length that the limb keeps; 0 cuts at its base");
    const Term share = scope.compile(node);
    at_place(node.where, [&] { check_kept_share(scope.terms().constant_value(share).value_or(0)); });
    return share;
}

// A case may take limbs only to spare them from the next.
void check_has_action(const Node& action) {
    const auto has = [&](const std::string& key) { return action.find(key) != nullptr; };
    if (std::ranges::none_of(Action::keys(), has) && !(has("take") && has("else")))
        action.fail(fmt::format("this does nothing; it needs one of: {}", fmt::join(Action::keys(), ", ")));
}

void check_actions_of_plant(const Node& action) {
    for (const std::string& key : Action::keys()) {
        const Node* given = action.find(key);
        if (given == nullptr || key == "set" || key == "sprout" ||
            (key == "remove" && given->scalar == "plant"))
            continue;
        given->fail(
            "a rule for the whole plant can 'set' its variables, 'sprout' from the ground, or 'remove: "
            "plant'");
    }
}

}  // namespace

std::vector<std::string> Action::keys() {
    return {"set", "become", "split", "sprout", "insert", "remove", "cut", "detach"};
}

Action::Removal Action::read_removal(const Node& action, const Scope& scope) {
    if (scope.is_for_plant()) check_actions_of_plant(action);
    const Node* remove = action.find("remove");
    if (remove == nullptr) return Removal::none;
    const std::string& what = remove->text("branch, limb or children");
    if (what == "limb") return Removal::limb;
    // The ground's children are the plant.
    if (what == "children" || scope.is_for_plant()) return Removal::children;
    if (what == "plant") remove->fail("only a rule 'for: plant' can remove the whole plant");
    if (what != "branch") remove->fail(unknown_name("removal", what, {"branch", "limb", "children"}));
    for (const std::string& key : keys()) {
        if (key == "remove" || key == "detach" || action.find(key) == nullptr) continue;
        remove->fail(
            fmt::format("'{}' would be lost with the branch; to leave a stub, use 'remove: children'", key));
    }
    return Removal::branch;
}

Action::Removal Action::read_detachment(const Node& action) {
    const Node* detach = action.find("detach");
    if (detach == nullptr) return Removal::none;
    if (detach->text("branch or children") == "children") return Removal::children;
    if (detach->scalar != "branch")
        detach->fail(unknown_name("detachment", detach->scalar, {"branch", "children"}));
    for (const std::string& key : keys()) {
        if (key != "detach" && action.find(key) != nullptr)
            detach->fail(
                fmt::format("the branch leaves before '{}' could apply; use another rule for that", key));
    }
    return Removal::branch;
}

Action::Action(const Node& node, const Scope& scope, std::set<AttributeId>& used)
    : removal_(read_removal(node, scope)),
      detachment_(read_detachment(node)),
      cuts_(node.find("cut") != nullptr) {
    check_has_action(node);
    Terms& terms = scope.terms();
    const bool surely_removes =
        removal_ != Removal::none && (removal_ != Removal::children || scope.is_for_plant());
    Term changes = terms.constant(surely_removes ? 1 : 0);
    const auto or_differs = [&](Term now, Term then) {
        changes = terms.apply(Op::logical_or, changes, terms.apply(Op::not_equal, now, then));
    };
    if (removal_ == Removal::children || detachment_ == Removal::children || cuts_)
        or_differs(terms.load({.quantity = Quantity::children}), terms.constant(0));
    if (detachment_ == Removal::branch)
        or_differs(terms.load({.quantity = Quantity::has_parent}), terms.constant(0));
    if (const Node* become = node.find("become")) {
        become_ = scope.kind(*become);
        or_differs(terms.load({.quantity = Quantity::kind}),
                   terms.constant(static_cast<double>(index_of(*become_))));
    }
    const std::vector<KindId> outcomes = become_ ? std::vector{*become_} : scope.subjects();

    terms_.emplace_back();
    if (const Node* set = node.find("set")) {
        changes = terms.apply(
            Op::logical_or, changes,
            scope.is_for_plant() ? read_plant_values(*set, scope) : read_values(*set, scope, outcomes));
        if (!become_) used.insert(attributes_.begin(), attributes_.end());
    }
    if (cuts_) or_differs(terms_.emplace_back(read_kept_share(*node.find("cut"), scope)), terms.constant(1));
    terms_.front() = may_act_ = changes;
    std::vector<Term> outputs = terms_;
    read_shoots(node, scope, outcomes);
    std::ranges::copy(numbers_, std::back_inserter(outputs));
    values_ = Program(terms, outputs);
}

Term Action::read_values(const Node& set, const Scope& scope, const std::vector<KindId>& outcomes) {
    if (set.map.empty()) set.fail_type("attributes and their new values");
    Terms& terms = scope.terms();
    Term changes = terms.constant(0);
    for (const Entry& entry : set.map) {
        for (const auto& [attribute, value] : scope.assign(entry, outcomes)) {
            if (std::ranges::find(attributes_, attribute) != attributes_.end())
                entry.key->fail(fmt::format("'{}' is set twice", scope.kinds().attribute_names()[attribute]));
            attributes_.push_back(attribute);
            terms_.push_back(value);
            changes = terms.apply(Op::logical_or, changes,
                                  terms.apply(Op::not_equal, terms.attribute(attribute), value));
        }
    }
    return changes;
}

Term Action::read_plant_values(const Node& set, const Scope& scope) {
    constexpr std::string_view prefix = "plant.";
    if (set.map.empty()) set.fail_type("variables of the plant and their new values");
    Terms& terms = scope.terms();
    Term changes = terms.constant(0);
    for (const Entry& entry : set.map) {
        const std::string name = entry.name().substr(entry.name().starts_with(prefix) ? prefix.size() : 0);
        const PlantVariableId variable = scope.kinds().plant_variable(name, entry.key->where);
        if (std::ranges::count(plant_variables_, variable) > 0)
            entry.key->fail(fmt::format("'{}' is set twice", name));
        plant_variables_.push_back(variable);
        const Term now = terms.load({.quantity = Quantity::plant_variable, .variable = variable});
        changes =
            terms.apply(Op::logical_or, changes,
                        terms.apply(Op::not_equal, now, terms_.emplace_back(scope.compile(*entry.value))));
    }
    return changes;
}

void Action::read_shoots(const Node& node, const Scope& scope, const std::vector<KindId>& outcomes) {
    Terms& terms = scope.terms();
    using Shoots = ShootPlan::Action;
    for (const auto& [key, action] :
         {std::pair{"split", Shoots::split}, {"sprout", Shoots::sprout}, {"insert", Shoots::insert}}) {
        const Node* shoots = node.find(key);
        if (shoots == nullptr) continue;
        const ShootPlan& plan = shoots_.emplace_back(*shoots, action, scope, outcomes);
        may_act_ = terms.apply(Op::logical_or, may_act_, plan.may_bear());
        std::ranges::copy(plan.numbers(), std::back_inserter(numbers_));
        terms_.insert(terms_.end(), plan.terms().begin(), plan.terms().end());
    }
}

void Action::queue(PassState& pass, std::span<const Slot> slots) const {
    std::vector<Slot>& acted = pass.workspace.acted;
    acted.clear();
    std::vector<std::vector<double>> numbers(numbers_.size());
    queue_changes(pass, slots, numbers);

    const std::size_t earlier_births = pass.edits.births.size();
    ShootPlan::Numbers left = numbers;
    for (const ShootPlan& plan : shoots_) {
        plan.queue(pass, slots, left.first(plan.numbers().size()));
        left = left.subspan(plan.numbers().size());
    }
    if (acted.size() == slots.size() || pass.edits.births.size() == earlier_births) return;
    SlotSet& all = pass.workspace.marks;
    all.insert(acted);
    for (const Birth& birth : std::span(pass.edits.births).subspan(earlier_births)) all.insert(birth.origin);
    acted.clear();
    all.append_to(acted);
    all.clear();
}

void Action::queue_changes(PassState& pass, std::span<const Slot> slots,
                           std::span<std::vector<double>> numbers) const {
    Edits& edits = pass.edits;
    std::vector<Slot>& acted = pass.workspace.acted;
    values_.run(pass.frame, {.slots = slots, .rise = true}, pass.workspace.registers,
                [&](const Program::Batch& batch) {
                    for (std::size_t i = 0; i < numbers.size(); ++i) {
                        const std::span<const double> some =
                            batch[values_.output_count() - numbers.size() + i];
                        numbers[i].insert(numbers[i].end(), some.begin(), some.end());
                    }
                    // A NaN counts as a change, and is refused when it is written.
                    const std::size_t changing = count_nonzero(batch[0]);
                    const std::span<const Slot> lanes = slots.subspan(batch.first, batch.size);
                    const std::size_t earlier = acted.size();
                    append_where(lanes, batch[0], changing, acted);
                    const bool is_block = changing == batch.size && SlotBatch::rising(lanes).is_run;
                    for (std::size_t i = 0; i < attributes_.size(); ++i) {
                        Write& write = edits.writes_to(attributes_[i]);
                        if (is_block && pass.plant.stage(attributes_[i], {lanes.front(), changing},
                                                         batch[i + 1].data(), write))
                            continue;
                        append_where(batch[i + 1], batch[0], changing, write.values);
                        write.slots.insert(write.slots.end(),
                                           acted.begin() + static_cast<std::ptrdiff_t>(earlier), acted.end());
                    }
                    for (std::size_t i = 0; i < plant_variables_.size(); ++i)
                        edits.plant_writes.emplace_back(plant_variables_[i], batch[i + 1][0]);
                    for (std::size_t lane = 0; cuts_ && lane < batch.size; ++lane) {
                        if (batch[0][lane] != 0)
                            edits.add_cut(slots[batch.first + lane], batch[attributes_.size() + 1][lane]);
                    }
                });
    if (become_) {
        for (const Slot slot : acted) edits.conversions.push_back({slot, *become_});
    }
    queue_removals(pass);
}

void Action::queue_removals(PassState& pass) const {
    const auto list = [&](Removal what, std::vector<Slot>& slots) {
        if (what == Removal::none) return;
        for (const Slot slot : pass.workspace.acted)
            append_relatives(pass.plant.tree(), slot,
                             what == Removal::children ? Whose::children : Whose::own, slots);
    };
    list(removal_, removal_ == Removal::limb ? pass.edits.dissolutions : pass.edits.cuts);
    list(detachment_, pass.edits.detachments);
}

}  // namespace meristem::detail

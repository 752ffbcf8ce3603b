#include <meristem/framework/detail/engine/plant_totals.h>
#include <meristem/framework/detail/engine/rankings.h>
#include <meristem/framework/detail/engine/rule_draft.h>
#include <meristem/framework/detail/engine/rule_preludes.h>
#include <meristem/framework/level_sweep.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

Reduction reduction_for(Statistic statistic) {
    if (statistic == Statistic::min) return Reduction::min;
    return statistic == Statistic::max ? Reduction::max : Reduction::sum;
}

Term over_children(Terms& terms, AttributeId attribute, Statistic statistic) {
    return terms.load(
        {.whose = Whose::children, .attribute = attribute, .reduction = reduction_for(statistic)});
}

// From the tips to the base, each limb gets the total of its own branch.
std::shared_ptr<const Rule> compile_branch_total(RuleBuilder& builder, const Total& total, AttributeId result,
                                                 std::optional<AttributeId> count) {
    const std::shared_ptr<Terms>& terms = builder.draft().terms;
    const FormulaNames names{{"member", {terms, is_member(*terms, total)}},
                             {"value", {terms, total.value}},
                             {"above", {terms, over_children(*terms, result, total.statistic)}},
                             {"far", std::numeric_limits<double>::max()}};
    const char* text = "if(member, value, 0) + above";
    if (total.statistic == Statistic::min) text = "min(if(member, value, far), if(children, above, far))";
    if (total.statistic == Statistic::max) text = "max(if(member, value, -far), if(children, above, -far))";
    SweepStage stage{Towards::base, {{result, builder.own(text, names)}}};
    if (count) {
        stage.assignments.emplace_back(
            *count, builder.own("if(member, 1, 0) + above",
                                {names.front(), {"above", builder.value_of(*count, Whose::children)}}));
    }
    return compile_sweeps(builder, {stage});
}

std::vector<KindId> with_heirs(const KindTable& table, std::span<const KindId> bases) {
    std::vector<KindId> kinds;
    table.kinds().for_each_id([&](KindId kind) {
        if (std::ranges::any_of(bases, [&](KindId base) { return table.extends(kind, base); }))
            kinds.push_back(kind);
    });
    return kinds;
}

}  // namespace

// Snapshots match results and helpers by these names.
std::string RulePreludes::next_name(std::string_view what) const {
    return fmt::format("{}, {} {}", rule_name_, what, preludes_.size() + 1);
}

Term RulePreludes::keep_total(Terms& terms, const Total& total) {
    const auto key = std::tuple(total.statistic, total.members, total.kinds, total.where, total.value);
    if (const auto known = terms.kept_totals.find(key); known != terms.kept_totals.end())
        return known->second;
    if (total.members != Members::plant) return terms.kept_totals[key] = keep_branch_total(terms, total);
    const PlantVariableId result = model_.kinds.declare(PlantVariable{"(" + next_name("total") + ")"});
    preludes_.push_back({next_name("total"), std::make_shared<Terms>(terms), PlantTotal{total, result}});
    return terms.kept_totals[key] = terms.load({.quantity = Quantity::plant_variable, .variable = result});
}

Term RulePreludes::keep_branch_total(Terms& terms, const Total& total) {
    const std::string name = next_name("total");
    BranchTotal work{total, model_.kinds.declare_setting_used(name, 0), std::nullopt};
    if (total.statistic != Statistic::sum && total.statistic != Statistic::count)
        work.count = model_.kinds.declare_setting_used("count for " + name, 0);
    preludes_.push_back({name, std::make_shared<Terms>(terms), work});

    const auto read = [&](AttributeId attribute, Statistic statistic) {
        return total.members == Members::branch ? terms.attribute(attribute)
                                                : over_children(terms, attribute, statistic);
    };
    const Term value = read(work.result, total.statistic);
    if (!work.count) return value;
    const Term count = read(*work.count, Statistic::sum);
    return terms.apply(Op::select, count,
                       total.statistic == Statistic::mean ? terms.apply(Op::divide, value, count) : value,
                       terms.constant(0));
}

Term RulePreludes::keep_ranking(Terms& terms, const Ranking& ranking) {
    const AttributeId taken = model_.kinds.declare_setting_used(next_name("take"), 0);
    preludes_.push_back({next_name("take"), std::make_shared<Terms>(terms), KeptRanking{ranking, taken}});
    return terms.attribute(taken);
}

bool RulePreludes::has_ranking() const {
    return std::ranges::any_of(
        preludes_, [](const Prelude& prelude) { return std::holds_alternative<KeptRanking>(prelude.work); });
}

void RulePreludes::add_helpers(RuleId lead, const std::vector<KindId>& kinds, const RuleOrigin& origin) {
    const RuleOrigin of_helper{origin.parameters};
    for (const auto& [name, terms, work] : preludes_) {
        const RuleId id = model_.rules.next_id();
        // With the rule's random key, since they share its `let`.
        model_.rules.push_back({.name = name,
                                .where = origin.node != nullptr ? origin.node->where : Location{},
                                .kinds = kinds,
                                .random_key = model_.rules[lead].random_key,
                                .is_helper = true,
                                .is_prelude = true});
        model_.rules[lead].preludes.push_back(id);
        RuleDraft draft(model_, id, of_helper);
        draft.terms = terms;
        RuleBuilder builder(draft);
        if (const auto* of_plant = std::get_if<PlantTotal>(&work)) {
            draft.entry().kinds = with_heirs(model_.kinds, of_plant->total.kinds);
            model_.install(id, compile_plant_total(builder, of_plant->total, of_plant->result));
        } else if (const auto* of_branch = std::get_if<BranchTotal>(&work)) {
            draft.entry().kinds = with_heirs(model_.kinds, std::array{KindTable::any_limb});
            model_.install(
                id, compile_branch_total(builder, of_branch->total, of_branch->result, of_branch->count));
        } else {
            if (model_.rules[lead].dependencies.visits_newborn) builder.reads().newborn();
            const auto& [ranking, taken] = std::get<KeptRanking>(work);
            model_.install(id, compile_ranking(builder, ranking, taken));
        }
    }
}

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/engine/forecast.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/rule_builder.h>

#include <set>
#include <string>
#include <vector>

namespace meristem::detail {

/// A CompiledRule on its way into a species: what lies behind a RuleBuilder. Everything throws InvalidInput.
class RuleDraft {
public:
    RuleDraft(SpeciesModel& species, RuleId id, const RuleOrigin& origin, Preludes* preludes = nullptr)
        : model(species), rule(id), origin_(origin), preludes_(preludes) {}

    [[nodiscard]] RuleEntry& entry() { return model.rules[rule]; }
    /// What the rule's formulas may read, with any `let` of the rule.
    [[nodiscard]] Scope scope(Terms& into);
    /// For a rule type's own formulas, which no name in a scene can disturb.
    [[nodiscard]] Scope plain_scope(Terms& into);
    /// One that the rule will write.
    [[nodiscard]] AttributeId attribute(const std::string& name);
    /// An attribute for the rule's own bookkeeping, which users never see.
    [[nodiscard]] AttributeId hidden_attribute(const std::string& purpose);
    /// The kinds that the rule covers, given the attributes that it has used so far.
    [[nodiscard]] std::vector<KindId> kinds() const;

    /// A rule that only holds this place, its name and its tally, for work that is done elsewhere.
    [[nodiscard]] std::shared_ptr<const Rule> without_pass();

    SpeciesModel& model;
    RuleId rule;
    std::set<AttributeId> used;
    /// For a rule that runs as part of another: that one, and the kinds that this one covers.
    std::optional<std::pair<RuleId, std::vector<KindId>>> merged_into;
    std::function<void()> once_preludes_are_in;

    /// @name What a RuleBuilder has gathered
    /// @{
    std::shared_ptr<Terms> terms = std::make_shared<Terms>();
    /// Made once, since a `let` may draw random numbers.
    std::optional<Scope> users_scope;
    Dependencies dependencies;
    bool changes_by_itself = false;
    std::optional<std::pair<Term, Span>> wakes_when;
    /// @}

private:
    const RuleOrigin& origin_;
    Preludes* preludes_;
};

}  // namespace meristem::detail

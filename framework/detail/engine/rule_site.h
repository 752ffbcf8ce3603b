#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/scope.h>

#include <set>
#include <string>
#include <vector>

namespace meristem::detail {

/// The place in a species for which a CompiledRule is being compiled. Everything throws InvalidInput.
class RuleSite {
public:
    RuleSite(SpeciesModel& species, RuleId id, const RuleOrigin& origin)
        : model(species), rule(id), origin_(origin) {}

    /// What the rule's formulas may read, with any `let` of the rule.
    [[nodiscard]] Scope scope(Terms& terms);
    /// For a rule type's own formulas, which no name in a scene can disturb.
    [[nodiscard]] Scope plain_scope(Terms& terms);
    /// One that the rule will write.
    [[nodiscard]] AttributeId attribute(const std::string& name);
    /// An attribute for the rule's own bookkeeping, which users never see.
    [[nodiscard]] AttributeId internal_attribute(const std::string& purpose);
    /// The kinds that the rule covers, given the attributes that it has used so far.
    [[nodiscard]] std::vector<KindId> kinds() const;
    /// A start on the rule's dependencies: it needs those attributes, and visits newborn limbs too.
    [[nodiscard]] Dependencies dependencies() const;

    /// A rule that only holds this place, its name and its tally, for work that is done elsewhere.
    [[nodiscard]] std::shared_ptr<const Rule> without_pass();

    SpeciesModel& model;
    RuleId rule;
    std::set<AttributeId> used;

private:
    const RuleOrigin& origin_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/aggregate.h>

#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace meristem::detail {

/// Gathers the totals and rankings that one rule reads, while it is compiled. Each then becomes a helper rule
/// that runs just before it, so it sleeps, and follows what changes, as any rule does.
class RulePreludes final : public Preludes {
public:
    RulePreludes(SpeciesModel& model, std::string rule_name)
        : model_(model), rule_name_(std::move(rule_name)) {}

    [[nodiscard]] Term keep_total(Terms& terms, const Total& total) override;
    [[nodiscard]] Term keep_ranking(Terms& terms, const Ranking& ranking) override;
    [[nodiscard]] bool has_ranking() const;

    /// Once the rule is in the species. They run before `lead`, and rank limbs of these kinds.
    void add_helpers(RuleId lead, const std::vector<KindId>& kinds, const RuleOrigin& origin);

private:
    struct PlantTotal {
        Total total;
        PlantVariableId result{};
    };
    struct BranchTotal {
        Total total;
        AttributeId result{};
        std::optional<AttributeId> count;  ///< Of the members, if the result needs it.
    };
    struct KeptRanking {
        Ranking ranking;
        AttributeId taken{};
    };
    struct Prelude {
        std::string name;
        std::shared_ptr<Terms> terms;
        std::variant<PlantTotal, BranchTotal, KeptRanking> work;
    };

    [[nodiscard]] std::string next_name(std::string_view what) const;
    [[nodiscard]] Term keep_branch_total(Terms& terms, const Total& total);

    SpeciesModel& model_;
    std::string rule_name_;
    std::vector<Prelude> preludes_;
};

}  // namespace meristem::detail

#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/rule_type.h>

#include <vector>

namespace meristem::detail {

/// One rule of a scene, as a rule class gets it.
struct RuleSource {
    const Node& node;
    const Parameters& parameters;
    const KindTable& kinds;
    /// The kinds that `for` names, or else all that the species mentions.
    std::vector<KindId> subjects;
    std::string_view owner = "this rule";  ///< As messages name it.
    Preludes* preludes = nullptr;
    const Node* take = nullptr;  ///< It narrows the rule's `when`.
    bool is_for_plant = false;

    /// All that a rule's expressions may read. The attributes that they need of the limb go into `used`.
    [[nodiscard]] Scope scope(Terms& terms, std::set<AttributeId>& used) const {
        const Scope scope =
            Scope(terms, parameters).with_kinds(kinds).with_preludes(preludes).in_rule().with_world_totals();
        return is_for_plant ? scope.for_plant() : scope.with_limb(subjects, used);
    }
};

[[nodiscard]] inline std::vector<std::string> names_of(const std::vector<RuleKey>& keys) {
    std::vector<std::string> names;
    names.reserve(keys.size());
    for (const RuleKey& key : keys) names.push_back(key.name);
    return names;
}

}  // namespace meristem::detail

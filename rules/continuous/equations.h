#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/rules/if_then/action.h>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace meristem::detail {

/// What a rule says of one attribute.
struct Statement {
    RuleId rule{};
    AttributeId attribute{};
    Term value{};
    Term guard{};
    bool follows = false;  ///< Otherwise the value is a rate.
};

/// One of the two is given.
struct EventEffect {
    std::shared_ptr<const Action> action{};
    std::function<void(Limb&, Context&)> callback{};
};

struct EventStatement {
    RuleId rule{};
    Term when{};  ///< With the rule's guard, and for a random event, the test of its hazard.
    Term may_act{};
    EventEffect effect;
    /// If `when` has an equality: one more than the position until which it cannot happen again. An
    /// equality of changing values holds for an instant, and should happen once in it.
    std::optional<AttributeId> barred_until;
    bool reads_parent = false;
    bool reads_children = false;
    /// The limbs that it bears have had that instant too, unless it is about their own age.
    bool bars_offspring = false;
};

/// All continuous rules of one species, as they were stated.
struct Equations {
    Terms terms;
    std::vector<Statement> statements;
    std::vector<EventStatement> events;
    std::map<RuleId, std::vector<KindId>> kinds;
    /// A random event happens when its rate, summed over time in one of these, passes a random threshold.
    std::vector<AttributeId> hazards;
    /// Counts a limb's events. It keys random numbers in place of the tick, which depends on dt.
    AttributeId event_count{};
};

}  // namespace meristem::detail
